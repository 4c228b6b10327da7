% A first look at mfpt: `make demo`.

fprintf('Mean first passage times of the Courtois matrix, from row to column:\n\n');
M = mfpt(mfpt_testproblem('TP2'));
fprintf([repmat('%10.2f', 1, 8) '\n'], M');

fprintf('\nA walk on 41 sites in a double well: the time from one well to the other.\n\n');
fprintf('%8s %24s %24s %24s\n', 'barrier', 'mfpt', 'inverse formula', 'closed form');
n = 41;
x = linspace(-1.25, 1.25, n)';
from = 5;
to = 37;
warnings = warning('off', 'all');    % INV rightly complains
for barrier = [5 15 25 35 50 100]
    V = barrier * (x.^2 - 1).^2;
    up = min(1, exp(-diff(V))) / 2;
    down = min(1, exp(diff(V))) / 2;
    P = diag(up, 1) + diag(down, -1);
    P = P + diag(1 - sum(P, 2));

    M = mfpt(P);

    A = eye(n) - P;
    A(:, 1) = A(:, 1) + 1;
    G = inv(A);
    formula = (G(to, to) - G(from, to)) / G(1, to);

    % Crossing from site k to k + 1 takes (the weight of sites 1 to k) / (weight(k) * up(k)).
    weight = cumprod([1; up ./ down]);
    crossing = cumsum(weight(1:n - 1)) ./ (weight(1:n - 1) .* up);
    fprintf('%8d %24.14e %24.14e %24.14e\n', barrier, M(from, to), formula, ...
            sum(crossing(from:to - 1)));
end
warning(warnings);
