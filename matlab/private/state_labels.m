function [ticks, labels] = state_labels(names, n)
%STATE_LABELS  As many of N states as an axis has room for, and a short line of text for each.
if isa(names, 'string')
    names = cellstr(names);
end
if ~isempty(names) && ~(iscellstr(names) && numel(names) == n && all(cellfun('size', names, 1) <= 1))
    error('mfpt:input:type', 'mfpt: names must be a cell array with a line of text for each of %d states.', n);
end
if isempty(names)
    steps = kron(10 .^ (0:9), [1 2 5]);
    step = steps(find(n ./ steps <= 12, 1));
    ticks = unique([1, step:step:n]);
    labels = arrayfun(@(state) sprintf('%d', state), ticks, 'UniformOutput', false);
else
    ticks = 1:ceil(n / 25):n;
    labels = cellfun(@shortened, reshape(names(ticks), 1, []), 'UniformOutput', false);
end
end

function name = shortened(name)
longest = 24;
name(double(name) < 32 | double(name) == 127) = ' ';
% Octave's characters are bytes of UTF-8, which must not be cut apart.
starts = find(double(name) < 128 | double(name) >= 192);
if numel(starts) > longest
    name = [name(1:starts(longest - 2) - 1) '...'];
end
end
