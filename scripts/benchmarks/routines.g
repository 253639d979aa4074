# What scripts/bench asks of GAP.
LoadPackage("recog", false);;

TimeRecog := function(path, q)
    local generators, group, module, began, found;
    generators := List(ReadAsFunction(path)().generators, g -> ImmutableMatrix(GF(q), g));
    group := Group(generators);
    module := GModuleByMats(generators, GF(q));
    Print("start\n");
    began := NanosecondsSinceEpoch();
    found := RECOG.BaseChangeForSmallestPossibleField(group, module);
    Print("result ", QuoInt(NanosecondsSinceEpoch() - began, 10^6));
    if found <> fail and IsPrimeField(found.field) then Print(" done\n"); else Print(" missed\n"); fi;
end;;

# Two random invertible matrices over GF(p), in a random basis over GF(p^k), with entries as GAP prints them.
WriteHidden := function(path, d, p, k)
    local field, uniform, elements, names, name, basis, inverse, stream, number, g, i;
    field := GF(p^k);
    uniform := function(over)
        local choices;
        choices := AsSSortedList(over);
        return ImmutableMatrix(over, List([1 .. d], i -> CopyToVectorRep(
            choices{List([1 .. d], j -> Random(GlobalMersenneTwister, 1, Length(choices)))}, Size(over))));
    end;
    elements := AsSSortedList(field);
    names := List(elements, String);
    name := a -> names[POSITION_SORTED_LIST(elements, a)];
    repeat basis := uniform(field); inverse := Inverse(basis); until inverse <> fail;
    stream := OutputTextFile(path, false);
    for number in [1, 2] do
        repeat g := uniform(GF(p)); until RankMat(g) = d;
        g := ImmutableMatrix(field, List(g, row -> CopyToVectorRep(row, p^k)));
        g := inverse * (g * basis);
        WriteAll(stream, ["return rec(generators := [\n[ ", " ],\n[ "][number]);
        for i in [1 .. d] do
            if i > 1 then WriteAll(stream, ",\n  "); fi;
            WriteAll(stream, Concatenation("[ ", JoinStringsWithSeparator(List(Unpack(g[i]), name), ", "), " ]"));
        od;
    od;
    WriteAll(stream, " ] ]);\n");
    CloseStream(stream);
    Print("written\n");
end;;
