\\ hilbert90 for PARI/GP: read("hilbert90.gp"), then ?writeoversubfield.
\\ The program is $HILBERT90, or hilbert90 on the PATH.

\\ A word that the shell leaves as it is.
hilbert90_quote(word) = Str("'", strjoin(strsplit(Str(word), "'"), "'\\''"), "'");

\\ Some t_FFELT in an object, or 0.
hilbert90_ffelt(object) =
{
  my(kind = type(object));
  if (kind == "t_FFELT", return(object^0));
  if (kind == "t_VEC" || kind == "t_COL" || kind == "t_MAT",
    foreach(Vec(object), item, my(one = hilbert90_ffelt(item)); if (one, return(one))));
  0;
}

\\ gp prints a t_FFELT as a polynomial in its generator, so the text has to say what that is.
hilbert90_text(object) =
{
  my(one = hilbert90_ffelt(object));
  if (!one, return(Str(object)));
  Str("Mod(", object, ", Mod(1,", one.p, ")*(", one.mod, "))");
}

\\ The spelling of a field that is given by that spelling, or by a generator or a vector of them.
hilbert90_field(field) = if (type(field) == "t_STR", field, Str("Field(", hilbert90_text(field), ")"));

\\ The variables that a result assigns, as a Map. They are local, so the user's own keep their values.
hilbert90_load(file) =
{
  my(names = externstr(Str("sed -n 's/^\\([a-z_]*\\) =.*/\\1/p' ", hilbert90_quote(file))));
  my(pairs = [Str("\"", name, "\", ", name) | name <- names]);
  eval(Str("hilbert90_file -> local(", strjoin(names, ", "), "); read(hilbert90_file); Map(Mat([",
           strjoin(pairs, "; "), "]))"))(file);
}

\\ Runs the program with the object on its standard input, and returns the Map of its answer.
hilbert90_run(words, object, options) =
{
  my(folder = externstr("mktemp -d")[1], place = hilbert90_quote(folder), status, message, result);
  write(Str(folder, "/input"), hilbert90_text(object));
  words = strjoin([hilbert90_quote(word) | word <- concat(words, options)], " ");
  status = extern(Str("\"${HILBERT90:-hilbert90}\" --format=pari ", words,
                      " <", place, "/input >", place, "/result 2>", place, "/messages; echo $?"));
  \\ Lines of progress start with their time.
  message = strjoin(externstr(Str("sed '/^[0-9.]* s  /d' ", place, "/messages")), "\n");
  if (status <= 1, result = hilbert90_load(Str(folder, "/result")));
  if (status == 3, result = Map(Mat(["status", "undecided"])));
  system(Str("rm -r ", place));
  if (type(result) != "t_LIST", error(message));
  mapput(result, "summary", message);
  \\ Residues go back to the type that they came in.
  my(one = hilbert90_ffelt(object));
  if (one, hilbert90_toffelt(result, ffgen(one)), result);
}

hilbert90_toffelt(object, root) =
{
  my(kind = type(object));
  if (kind == "t_POLMOD", return(subst(liftall(object), variable(object.mod), root) * root^0));
  if (kind == "t_INTMOD", return(lift(object) * root^0));
  if (kind == "t_LIST", return(Map(hilbert90_toffelt(Mat(object), root))));
  if (kind == "t_VEC" || kind == "t_MAT", apply(item -> hilbert90_toffelt(item, root), object), object);
}

writeoversubfield(matrices, field = "subfield", options = []) =
  hilbert90_run(["descend", "-", Str("--to=", hilbert90_field(field))], matrices, options);

analyserepresentation(matrices, options = []) = hilbert90_run(["analyse", "-"], matrices, options);

localindices(matrices, options = []) =
{
  my(result = analyserepresentation(matrices, options));
  if (mapget(result, "status") == "undecided", error(mapget(result, "summary")));
  [[if (type(pair[1]) == "t_STR", oo, pair[1]), pair[2]] | pair <- mapget(result, "local_indices")];
}

solvenormequation(field, subfield, a, options = []) =
  hilbert90_run(["norm", "--field", hilbert90_field(field), "--to", hilbert90_field(subfield), "-"], a, options);

abelianunits(field, options = []) = hilbert90_run(["units", "--field", hilbert90_field(field)], [], options);

{
addhelp(writeoversubfield, Str("writeoversubfield(matrices, {field = \"subfield\"}, {options = []}): writes a vector of ",
  "matrices over the field, which is a generator, a vector of generators, a name such as \"CF(12)\", or one of ",
  "\"subfield\", \"character\", \"real\" and \"minimal\". Returns a Map whose \"status\" is \"written\" (with ",
  "\"conjugator\" and \"generators\"), \"impossible\" (with \"obstruction\") or \"undecided\". The options are those of ",
  "the command line, such as [\"--timeout=60\"]."));
addhelp(analyserepresentation, Str("analyserepresentation(matrices, {options = []}): a Map with \"character_field\", ",
  "\"schur_index\" and \"local_indices\"."));
addhelp(localindices, "localindices(matrices, {options = []}): the pairs [p or oo, index] with a local index above 1.");
addhelp(solvenormequation, Str("solvenormequation(field, subfield, a, {options = []}): a Map whose \"status\" is ",
  "\"solved\" (with a \"solution\" of relative norm a), \"impossible\" (with \"obstruction\") or \"undecided\". ",
  "The fields are abelian or finite, and given as for writeoversubfield."));
addhelp(abelianunits, Str("abelianunits(field, {options = []}): a Map with \"fundamental_units\", \"class_number\" and ",
  "\"certainty\", for an abelian number field."));
}
