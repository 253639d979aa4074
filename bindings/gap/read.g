ReadPackage("hilbert90", "gap/program.gi");
ReadPackage("hilbert90", "gap/hilbert90.gi");
