# The process "lpgb serve". It is started when it is needed, and ends with GAP.

LPGB.Server := function()
  local command;
  if LPGB.server = fail then
    command := Filename(DirectoriesSystemPrograms(), "lpgb");
    if command = fail then
      ErrorNoReturn("lpgb: the command lpgb is not on the PATH");
    fi;
    LPGB.server := rec(stream := InputOutputLocalProcess(DirectoryCurrent(), command, ["serve"]), waiting := fail, line := "");
  fi;
  return LPGB.server;
end;

LPGB.Send := function(server, message)
  message.jsonrpc := "2.0";
  # The first line end closes a request that an interrupt has cut short.
  WriteAll(server.stream, Concatenation("\n", LPGB.Encode(message), "\n"));
end;

LPGB.Receive := function(server)
  local part, line;
  while IsEmpty(server.line) or Last(server.line) <> '\n' do
    part := ReadLine(server.stream);
    if part = fail then
      CloseStream(server.stream);
      LPGB.server := fail;
      ErrorNoReturn("lpgb: the server has ended; the next call starts another");
    fi;
    Append(server.line, part);
  od;
  line := server.line;
  server.line := "";
  return LPGB.Decode(line);
end;

# It returns the result, or fail if the call was stopped.
LPGB.Call := function(method, params)
  local server, message;
  server := LPGB.Server();
  if server.waiting <> fail then
    LPGB.Send(server, rec(method := "cancel", params := rec(id := server.waiting)));
  fi;
  LPGB.calls := LPGB.calls + 1;
  server.waiting := LPGB.calls;
  params.progress := InfoLevel(InfoLpgb) >= 3;
  LPGB.Send(server, rec(id := LPGB.calls, method := method, params := params));
  repeat
    message := LPGB.Receive(server);
    if IsBound(message.method) then
      Info(InfoLpgb, 3, message.params.activity, ", degree ", message.params.degree, ", ", message.params.done, " of ", message.params.total);
    fi;
  until IsBound(message.id) and message.id = server.waiting;
  server.waiting := fail;
  if not IsBound(message.error) then
    return message.result;
  elif message.error.code <> 3 then
    ErrorNoReturn("lpgb: ", message.error.message);
  fi;
  Info(InfoLpgb, 1, message.error.message);
  return fail;
end;

# It returns the result of a question about a problem, or fail unless that has the key.
LPGB.Ask := function(problem, method, key, params, options)
  local name, result;
  if Length(options) > 1 or not ForAll(options, r -> IsRecord(r) and IsSubset(["degree", "prove", "seed", "timeout"], RecNames(r))) then
    ErrorNoReturn("lpgb: the options are one record, with any of degree, prove, seed and timeout");
  fi;
  for name in Concatenation(List(options, RecNames)) do
    params.(name) := options[1].(name);
  od;
  if not IsBound(problem.server) or not IsIdenticalObj(problem.server, LPGB.Server()) then
    result := LPGB.Call("open", rec(keys := problem.keys, relations := problem.relations));
    if result = fail then
      return fail;
    fi;
    problem.handle := result.handle;
    problem.server := LPGB.server;
  fi;
  params.handle := problem.handle;
  result := LPGB.Call(method, params);
  if result = fail then
    return fail;
  elif not IsBound(result.(key)) or result.(key) = "unknown" or result.verdict = "unknown" and method <> "dim" then
    Info(InfoLpgb, 1, JoinStringsWithSeparator(Concatenation(["the answer is unknown"], result.notes), "; "));
    return fail;
  elif IsBound(result.certainty) then
    Info(InfoLpgb, 2, "this is ", result.certainty);
  fi;
  return result;
end;

LPGB.Close := function(problem)
  if IsBound(problem.server) and IsIdenticalObj(problem.server, LPGB.server) then
    LPGB.Send(LPGB.server, rec(method := "close", params := rec(handle := problem.handle)));
  fi;
end;
