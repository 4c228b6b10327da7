function scale = colour_scale(M)
%COLOUR_SCALE  A logarithmic scale for times, with bands of their own for zero and Inf.
%   scale.levels holds each entry's place in scale.colours, between scale.limits.
%   scale.ticks and scale.labels mark the colour bar.
shades = 112;
band = 8;
ordinary = M > 0 & isfinite(M);
decades = log10(M(ordinary));
low = floor(min([decades(:); Inf]));
high = ceil(max([decades(:); -Inf]));
if isempty(decades)
    low = 0;
end
high = max(high, low + 1);
below = band * any(M(:) == 0);
above = band * any(isinf(M(:)));
level = @(decade) below + 0.5 + (shades - 1) * (decade - low) / (high - low);

scale.limits = [0, below + shades + above];
scale.levels = repmat(band / 2, size(M));
scale.levels(ordinary) = level(decades);
scale.levels(isinf(M)) = below + shades + band / 2;
anchors = [0.27 0.00 0.33; 0.23 0.32 0.55; 0.13 0.57 0.55; 0.37 0.79 0.38; 0.99 0.91 0.14];
scale.colours = [ones(below, 3); interp1(anchors, linspace(1, 5, shades)); repmat(0.8, above, 3)];

marks = 10 .^ (low:ceil((high - low) / 8):min(high, 308));
if high - low <= 2
    marks = sort([marks, 2 * marks(1:end - 1), 5 * marks(1:end - 1)]);
end
scale.ticks = level(log10(marks));
scale.labels = arrayfun(@(mark) sprintf('%g', mark), marks, 'UniformOutput', false);
if below > 0
    scale.ticks = [band / 2, scale.ticks];
    scale.labels = [{'0'}, scale.labels];
end
if above > 0
    scale.ticks(end + 1) = below + shades + band / 2;
    scale.labels{end + 1} = 'Inf';
end
end
