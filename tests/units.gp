\\ Recomputes the values in units.txt for the fields that it lists. Run from this folder: gp -q units.gp
default(parisizemax, 2^31);

polynomial(spelling) =
{
  my(CF = n -> polcyclo(n), NF = (n, residues) -> galoissubcyclo(n, residues));
  polredbest(eval(spelling));
}

row(spelling) =
{
  my(bnf = bnfinit(polynomial(spelling), 1));
  strprintf("%s %d %s %.15e", spelling, bnf.tu[1], strjoin(strsplit(Str(bnf.cyc), " ")), bnf.reg);
}

lines = readstr("units.txt");
print(lines[1]);
foreach(lines[^1], line, print(strjoin(strsplit(row(strsplit(line, " ")[1]), " e"), "e")));
quit;
