function [down, across] = state_labels(names, n)
%STATE_LABELS  The ticks and labels of each axis: as many of N states as it has room for.
%   Octave cannot rotate tick labels. Names that do not fit side by side therefore stand beside
%   their numbers on the rows, and the columns show the numbers.
if isa(names, 'string')
    names = cellstr(names);
end
is_list = iscellstr(names) && numel(names) == n && all(cellfun('size', names(:), 1) <= 1);
if ~isempty(names) && ~is_list
    error('mfpt:input:type', ...
          'mfpt: names must be a cell array with a line of text for each of %d states.', n);
end
across = numbered(n, 16);
down = across;
if ~isempty(names)
    down = numbered(n, 30);
    shown = cellfun(@shortened, reshape(names(down.ticks), 1, []), 'UniformOutput', false);
    characters_across = 56;
    if n * (max(cellfun(@numel, shown)) + 2) <= characters_across
        down.labels = shown;
        across = down;
    else
        down.labels = strcat(shown, {'  '}, down.labels);
    end
end
end

function side = numbered(n, most)
steps = kron(10.^(0:9), [1 2 5]);
step = steps(find(n ./ steps <= most, 1));
side.ticks = step:step:n;
side.labels = arrayfun(@(state) sprintf('%d', state), side.ticks, 'UniformOutput', false);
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
