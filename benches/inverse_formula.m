function M = inverse_formula(P)
%INVERSE_FORMULA  The usual way to passage times: Proc 2 of Hunter (2018), vectorised.
n = size(P, 1);
A = eye(n) - P;
A(:, 1) = A(:, 1) + 1;
G = inv(A);
M = (diag(G)' - G + eye(n)) ./ G(1, :);
end
