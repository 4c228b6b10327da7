function run_tests
%RUN_TESTS  Run every test_*.m in this folder, and end with an error if any fails.
files = dir(fullfile(fileparts(mfilename('fullpath')), 'test_*.m'));
failures = 0;
for k = 1:numel(files)
    [~, name] = fileparts(files(k).name);
    try
        in_empty_folder(name);
        fprintf('ok      %s\n', name);
    catch failure
        failures = failures + 1;
        fprintf('FAILED  %s: %s\n', name, failure.message);
        for frame = failure.stack'
            fprintf('        in %s, line %d\n', frame.name, frame.line);
        end
    end
end
fprintf('%d passed, %d failed\n', numel(files) - failures, failures);
assert(failures == 0 && ~isempty(files), 'The tests did not pass.');
end

function in_empty_folder(name)
folder = tempname;
mkdir(folder);
start = cd(folder);
restore = onCleanup(@() leave(folder, start));
feval(name);
end

function leave(folder, start)
cd(start);
for file = dir(folder)'
    if ~file.isdir
        delete(fullfile(folder, file.name));
    end
end
rmdir(folder);
end
