function text = run_python(script, varargin)
%RUN_PYTHON  What a script of this folder prints, under the Python that BENCHMARK_PYTHON names.
file = fullfile(fileparts(mfilename('fullpath')), script);
words = [{getenv('BENCHMARK_PYTHON'), file}, varargin];
[status, text] = system(sprintf('"%s" ', words{:}));
assert(status == 0, '%s failed: %s', script, text);
end
