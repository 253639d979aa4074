# Running the program.

HILBERT90.Program := function()
  local name, path;
  name := UserPreference("hilbert90", "Program");
  if '/' in name then
    path := UserHomeExpand(name);
  else
    path := Filename(Concatenation(DirectoriesSystemPrograms(), [Directory("~/.cargo/bin")]), name);
  fi;
  if path = fail or IsExecutableFile(path) <> true then
    ErrorNoReturn("cannot find the program ", name, "; put it on the PATH, or call ",
                  "SetUserPreference(\"hilbert90\", \"Program\", path)");
  fi;
  return path;
end;

# The GAP options that are set, as options of the program.
HILBERT90.Options := function(values, flags)
  local words, name, pair;
  words := [];
  for name in Filtered(values, name -> ValueOption(name) <> fail) do
    Add(words, Concatenation("--", name, "=", String(ValueOption(name))));
  od;
  for pair in Filtered(flags, pair -> ValueOption(pair[1]) = true) do
    Add(words, pair[2]);
  od;
  return words;
end;

HILBERT90.FieldName := function(field)
  if IsString(field) then
    return field;
  elif IsField(field) and IsFFECollection(field) then
    return StringFormatted("GF({},{})", Characteristic(field), DegreeOverPrimeField(field));
  elif IsField(field) and IsCyclotomicCollection(field) and IsAbelianNumberField(field) then
    return StringFormatted("NF({},{})", Conductor(field), List(GaloisStabilizer(field), IdFunc));
  fi;
  ErrorNoReturn("a field must be an abelian number field, a finite field or a string");
end;

# Prints a list without the ranges and compressed forms that GAP might choose.
HILBERT90.Print := function(stream, object)
  local item;
  if not IsList(object) then
    PrintTo(stream, object);
  elif ForAny(object, IsList) then
    PrintTo(stream, "[");
    for item in object do
      HILBERT90.Print(stream, item);
      PrintTo(stream, ",\n");
    od;
    PrintTo(stream, "]");
  else
    PrintTo(stream, List([1 .. Length(object)], i -> object[i]));
  fi;
end;

# Runs the program with the object on its standard input, and returns the record of its answer.
HILBERT90.Run := function(words, object)
  local program, folder, file, stream, status, message, result;
  program := HILBERT90.Program();
  folder := DirectoryTemporary();
  file := name -> Filename(folder, name);
  stream := OutputTextFile(file("input"), false);
  SetPrintFormattingStatus(stream, false);
  HILBERT90.Print(stream, object);
  CloseStream(stream);

  # Process cannot capture standard error. The shell gets the words as arguments, and so does not interpret them.
  words := Concatenation(["-c", "exec \"$@\" <\"$0/input\" >\"$0/result\" 2>\"$0/messages\"", file(""), program],
                         words, HILBERT90.Options(["seed", "timeout", "threads"], []));
  status := Process(DirectoryCurrent(), "/bin/sh", InputTextNone(), OutputTextNone(), words);
  stream := InputTextFile(file("messages"));
  message := ReadAll(stream);
  CloseStream(stream);
  if message = fail then
    message := StringFormatted("hilbert90 ended with status {}", status);
  fi;
  # Lines of progress start with their time.
  message := JoinStringsWithSeparator(Filtered(SplitString(message, "", "\n"), function(line)
    return not (IsDigitChar(line[1]) and PositionSublist(line, " s  ") <> fail);
  end), "\n");

  result := fail;
  if status in [0, 1] then
    result := ReadAsFunction(file("result"));
  elif status = 3 then
    result := {} -> rec(status := "undecided");
  fi;
  # GAP removes the folder when it ends, and complains if that is gone.
  Perform(["input", "result", "messages"], name -> RemoveFile(file(name)));
  if result = fail then
    ErrorNoReturn(message);
  fi;
  result := result();
  result.summary := message;
  return result;
end;
