function bytes = peak_bytes(setup, call)
%PEAK_BYTES  How far CALL raises resident memory in a fresh Octave that has run SETUP. Linux only.
script = [tempname '.m'];
remove = onCleanup(@() delete(script));
file = fopen(script, 'w');
folders = [fileparts(which('mfpt')) pathsep fileparts(mfilename('fullpath'))];
fprintf(file, '%s\n', ['addpath(''' folders '''); warning(''off'', ''all''); mfpt(1);'], setup, ...
        'status = @() fileread(''/proc/self/status'');', ...
        'kB = @(name) str2double(regexp(status(), [name ''\D*(\d+)''], ''tokens'', ''once''));', ...
        'f = fopen(''/proc/self/clear_refs'', ''w''); fprintf(f, ''5''); fclose(f);', ...
        'before = kB(''VmRSS'');', call, 'fprintf(''%d\n'', kB(''VmHWM'') - before);');
fclose(file);
[~, output] = system(['octave-cli --norc --no-history --quiet ' script]);
bytes = 1024 * str2double(output);
end
