# The process "lpgb serve". It is started when it is needed, and ends with GAP.

# A saved workspace has the stream, but not the process behind it.
CallAndInstallPostRestore(function()
  LPGB.server := fail;
end);

LPGB.Server := function()
  local command;
  if LPGB.server <> fail and IsEndOfStream(LPGB.server.stream) then
    Info(InfoLpgb, 1, "the server has ended, so another is started");
    LPGB.server := fail;
  fi;
  if LPGB.server = fail then
    command := Filename(DirectoriesSystemPrograms(), "lpgb");
    if command = fail then
      LPGB.Refuse("the command lpgb is not on the PATH");
    fi;
    LPGB.server := rec(stream := InputOutputLocalProcess(DirectoryCurrent(), command, ["serve"]), waiting := fail, buffer := "");
  fi;
  return LPGB.server;
end;

LPGB.Send := function(server, message)
  message.jsonrpc := "2.0";
  # The first line end closes a request that an interrupt has cut short.
  WriteAll(server.stream, Concatenation("\n", LPGB.Encode(message), "\n"));
end;

LPGB.NextLine := function(server)
  local part, last, line;
  last := Position(server.buffer, '\n');
  while last = fail do
    part := ReadAll(server.stream, 2 ^ 16);
    if part = fail or IsEmpty(part) then
      LPGB.server := fail;
      LPGB.Refuse("the server has ended; the next call starts another");
    fi;
    Append(server.buffer, part);
    last := Position(server.buffer, '\n', Length(server.buffer) - Length(part));
  od;
  line := server.buffer{[1 .. last]};
  server.buffer := server.buffer{[last + 1 .. Length(server.buffer)]};
  return line;
end;

# An interrupt can lose a part of what came before, so only the messages of the latest call are read.
LPGB.Response := function(server)
  local line, at, news;
  repeat
    line := LPGB.NextLine(server);
    at := PositionSublist(line, Concatenation("{\"id\":", String(server.waiting), ",\"degree\":"));
    if at <> fail then
      news := LPGB.Decode(line{[at .. Length(line)]});
      Info(InfoLpgb, 3, news.activity, ", degree ", news.degree, ", ", news.done, " of ", news.total);
    fi;
    at := PositionSublist(line, Concatenation("{\"jsonrpc\":\"2.0\",\"id\":", String(server.waiting), ","));
  until at <> fail;
  return LPGB.Decode(line{[at .. Length(line)]});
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
  message := LPGB.Response(server);
  server.waiting := fail;
  LPGB.limit := fail;
  if not IsBound(message.error) then
    if IsBound(message.result.limit) then
      LPGB.limit := message.result.limit;
    fi;
    return message.result;
  elif message.error.code <> 3 then
    LPGB.Refuse(message.error.message);
  fi;
  LPGB.limit := message.error.data.limit;
  Info(InfoLpgb, 1, message.error.message);
  return fail;
end;
