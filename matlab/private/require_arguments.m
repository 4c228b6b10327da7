function require_arguments(count, required, usage, most)
%REQUIRE_ARGUMENTS  Fail unless a call with COUNT arguments has those REQUIRED, and at most MOST.
if count < numel(required)
    error('mfpt:input:missing', 'mfpt: the argument %s is missing. Call %s.', ...
          required{count + 1}, usage);
end
if nargin > 3 && count > most
    error('mfpt:input:argument', 'mfpt: argument %d is one too many. Call %s.', most + 1, usage);
end
end
