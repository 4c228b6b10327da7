function draw_charts(folder)
%DRAW_CHARTS  Charts 5.1 to 5.8 of Hunter (2018), from the CSV tables in FOLDER, as PNG images.
charts = {'4.3', 'MAXARE(S)', 'log'; '4.4', 'MAXARE(D)', 'log'; '4.5', 'ORE(S)', 'log'
          '4.6', 'ORE(D)', 'log'; '4.9', 'REL(S, D)', 'log'; '4.10', 'ANED', 'linear'
          '4.11', 'PCZE(S)', 'linear'; '4.12', 'PCZE(D)', 'linear'};
warnings = warning('off', 'Octave:gnuplot-graphics');
restore = onCleanup(@() warning(warnings));
for k = 1:size(charts, 1)
    [table_number, measure, scale] = charts{k, :};
    lines = strsplit(strtrim(fileread(fullfile(folder, ['table-' table_number '.csv']))), newline);
    cells = regexp(lines', ',', 'split');
    cells = vertcat(cells{:});
    fig = figure('Visible', 'off');
    draw(str2double(cells(2:end, 2:end)), cells(2:end, 1), cells(1, 2:end), scale);
    title(sprintf('Chart 5.%d: %s', k, measure));
    ylabel(measure);
    file = fullfile(folder, sprintf('chart-5.%d.png', k));
    set(fig, 'PaperUnits', 'inches', 'PaperPosition', [0 0 11 6]);
    print(fig, file, '-dpng', '-r110');
    close(fig);
    fprintf('Wrote %s\n', file);
end
end

function draw(figures, methods, problems, scale)
% A line for each problem, across the methods.
colours = [0 114 178; 230 159 0; 0 158 115; 213 94 0; 204 121 167
           86 180 233; 0 0 0; 140 86 75; 127 127 127] / 255;
markers = 'osd^v><x+';
if strcmp(scale, 'log')
    figures(figures <= 0) = NaN;
end
figures(isinf(figures)) = NaN;
hold('on');
for j = 1:numel(problems)
    plot(figures(:, j), ['-' markers(j)], 'Color', colours(j, :), 'LineWidth', 1.5, ...
         'MarkerSize', 6);
end
set(gca, 'YScale', scale, 'XLim', [0.5, numel(methods) + 0.5], 'XTick', 1:numel(methods), ...
    'XTickLabel', strrep(methods, 'Proc ', ''), 'FontSize', 11, 'Box', 'on', ...
    'YGrid', 'on', 'YMinorGrid', 'off', 'GridColor', [0.85 0.85 0.85]);
xlabel('Procedure (a gap is a breakdown)');
legend(problems, 'Location', 'eastoutside');
legend('boxoff');
end
