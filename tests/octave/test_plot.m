function test_plot
%TEST_PLOT  The scale is logarithmic, Inf stands apart, and names arrive as typed.
state = warning('off', 'Octave:gnuplot-graphics');
fig = figure('Visible', 'off');
finish = onCleanup(@() cellfun(@feval, {@() close(fig), @() warning(state)}));

h = mfpt_plot([0 1 10; 100 1000 Inf; 1 1 1]);
levels = get(h, 'CData');
step = levels(1, 3) - levels(1, 2);
assert_digits(levels(2, 1:2) - levels(1, 2), [2 3] * step, 12);
colours = colormap(gca);
assert(isequal(colours(ceil(levels([1 8])), :), [1 1 1; .8 .8 .8]));

names = {'a_1^2', '`echo x > ran`', 'say "so"', '\alpha', '{x}\_@&~', '50% it''s a\nb\\c'};
mfpt_plot(magic(6), names);
print(fig, 'plot.svg', '-dsvg');
picture = regexprep(fileread('plot.svg'), {'</?tspan[^>]*>', '&gt;', '&amp;'}, {'', '>', '&'});
assert(~isfile('ran'));
for name = names
    assert(~isempty(strfind(picture, ['>' name{1} ' '])), 'The picture lacks %s.', name{1});
end

mfpt_plot(ones(1000), arrayfun(@(k) sprintf('state %d', k), 1:1000, 'UniformOutput', false));
assert(numel(get(gca, 'XTick')) <= 16);
for M = {Inf, zeros(2), [1e-300 1e308; 1 1]}
    assert(all(all(isfinite(get(mfpt_plot(M{1}), 'CData')))));
end
assert_error(@() mfpt_plot(ones(2), {'a'}), 'input:type', 'names');
assert_error(@() mfpt_plot([1 NaN; 1 1]), 'input:entry', 'M(1, 2)');

% A figure's only map keeps its place when it is drawn again.
clf(fig);
mfpt_plot(magic(3));
first = get(gca, 'Position');
mfpt_plot(magic(3));
assert_digits(get(gca, 'Position'), first, 6);

% A map stays within its subplot, or the next subplot would delete it.
for layout = [1 2; 2 1; 2 2]'
    clf(fig);
    maps = cell(1, prod(layout));
    for k = 1:numel(maps)
        subplot(layout(1), layout(2), k);
        maps{k} = mfpt_plot(k * magic(6), names);
    end
    assert(all(cellfun(@ishghandle, maps)));
end
clf(fig);
axes('Position', [0.5 0.5 0.4 0.4]);
mfpt_plot(ones(1000));
assert(all(get(gca, 'Position') >= [0.5 0.5 0 0]) && numel(get(gca, 'XTick')) <= 8);
end
