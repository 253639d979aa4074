ReadPackage("hilbert90", "gap/hilbert90.gd");
