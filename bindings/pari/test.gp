\\ Run in this folder:  gp -q < test.gp
read("hilbert90.gp");
passed = 0;
check(name, holds) = if (holds, passed++, print("failed: ", name));
conjugates(r, rho) = my(A = mapget(r, "conjugator")); mapget(r, "generators") == [A^-1 * g * A | g <- rho];
all(r, test) = my(entries = concat([concat(Vec(g)) | g <- mapget(r, "generators")])); #select(test, entries) == #entries;
fails(attempt, words) = iferr(attempt(); 0, e, #strsplit(Str(e), words) > 1);

generators = "the user's own";
z = Mod(y, polcyclo(5, y));
d10 = [[0,1;1,0], [z,0;0,1/z]];
r = writeoversubfield(d10);
check("least field", conjugates(r, d10) && all(r, e -> poldegree(minpoly(e)) <= 2));
check("no variable is changed", generators == "the user's own" && status == 'status);
check("field by a generator", mapget(writeoversubfield(d10, z + 1/z), "field") == "NF(5,[1,4])");
check("impossible", mapget(mapget(writeoversubfield(d10, 1), "obstruction"), "kind") == "trace");

s = Mod(x, x^6 + 108);
rho = [[1,s;s^2,3]^-1 * g * [1,s;s^2,3] | g <- [[1,1;0,1], [0,1;2,0]]];
r = writeoversubfield(rho, "Q");
check("Galois field", conjugates(r, rho) && all(r, e -> poldegree(lift(e)) <= 0));

w = ffgen(2^6, 'w);
u = ffprimroot(w)^21;
rho = [[1,w;0,1]^-1 * g * [1,w;0,1] | g <- [[1,1;0,1], [1,0;u,1]]];
r = writeoversubfield(rho);
check("finite field", conjugates(r, rho) && all(r, e -> type(e) == "t_FFELT" && e^4 == e));
check("options", mapget(writeoversubfield(w * rho, u, ["--mod-scalars"]), "status") == "written");
check("finite norm", mapget(solvenormequation(w, u, u), "solution")^21 == u);

q8 = [[0,1;-1,0], [I,0;0,-I]];
check("local indices", localindices(q8) == [[2,2], [oo,2]] && localindices(d10) == []);
check("analysis", mapget(analyserepresentation(q8), "schur_index") == 2);
check("norm", norm(mapget(solvenormequation("CF(7)", "Q", 29), "solution")) == 29);
a = (2 + z) * (2 + 1/z);
b = mapget(solvenormequation(z, z + 1/z, a), "solution");
check("relative norm", b * subst(lift(b), y, 1/z) == a);
check("no norm", mapget(solvenormequation("CF(4)", "Q", 3), "status") == "impossible");
check("units", mapget(abelianunits("Q(Sqrt(229))"), "class_number") == 3);

check("undecided", mapget(writeoversubfield(q8, "Q", ["--timeout=1e-9"]), "status") == "undecided");
check("bad input", fails(() -> writeoversubfield([[0.5,0;0,1]]), "floating-point"));
check("text stays text", fails(() -> writeoversubfield(d10, "'$(true)"), "target field"));
print(passed, " checks passed");
