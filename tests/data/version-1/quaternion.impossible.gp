{
my(t = 't);
my(T = 3*t^2+1/2);
status = "impossible";
field = "Q";
obstruction = Map(["kind", "real"; "conjugation", Mod(-t,T); "generator", 1; "low", -4; "high", 4; "intertwiner",
[0,1;
 -1,0]]);
}
