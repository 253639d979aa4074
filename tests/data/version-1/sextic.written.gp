{
my(x = 'x);
my(T = x^6+108);
status = "written";
field = "Q";
conjugator =
[Mod(x,T),3;
 -1,Mod(-x^2,T)];
generators = [
[1,0;
 -1,1],
[0,-2;
 -1,0]];
}
