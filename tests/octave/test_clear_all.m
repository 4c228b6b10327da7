function test_clear_all
%TEST_CLEAR_ALL  Calls that use threads survive `clear all`, in a host of their own.
calls = 'for k = 1:3, mfpt(ones(600) / 600, ''Threads'', 2); clear all; end; disp(mfpt(1) + 41)';
host = sprintf('octave-cli --norc --no-history --quiet --path "%s"', project_file('matlab'));
[status, output] = system([host ' --eval "' calls '"']);
assert(status == 0 && str2double(output) == 42, 'The host printed: %s', output);
end
