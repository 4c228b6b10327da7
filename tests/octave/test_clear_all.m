function test_clear_all
%TEST_CLEAR_ALL  Calls that use threads survive `clear all`, in a host of their own.
calls = 'for k = 1:3, M = mfpt(ones(600) / 600, ''Threads'', 2); clear all; end; disp(mfpt(1) + 41)';
[status, output] = system(sprintf('octave-cli --norc --no-history --quiet --path "%s" --eval "%s"', ...
                                  project_file('matlab'), calls));
assert(status == 0 && str2double(output) == 42, 'The host printed: %s', output);
end
