SetPackageInfo(rec(
  PackageName := "hilbert90",
  Subtitle := "Matrix representations over subfields, local indices and norm equations",
  Version := "0.1.0",
  Date := "2026-12-21",
  License := "LGPL-3.0-or-later",
  Status := "dev",
  Persons := [],
  AbstractHTML := "Writes matrix representations over subfields, or proves that it cannot be done.",
  # GAP insists on addresses. The package comes with the program's source and has none, so these are reserved names.
  PackageWWWHome := "https://hilbert90.invalid/",
  README_URL := "https://hilbert90.invalid/README.md",
  PackageInfoURL := "https://hilbert90.invalid/PackageInfo.g",
  ArchiveURL := "https://hilbert90.invalid/hilbert90",
  ArchiveFormats := ".tar.gz",
  PackageDoc := [],
  Dependencies := rec(GAP := ">= 4.12", NeededOtherPackages := [], SuggestedOtherPackages := []),
  AvailabilityTest := ReturnTrue,
  TestFile := "tst/hilbert90.tst"
));
