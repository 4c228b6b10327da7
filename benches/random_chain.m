function P = random_chain(n, decay)
%RANDOM_CHAIN  A dense chain whose entries fall by the factor DECAY (default 1) off the diagonal.
P = rand(n);
if nargin > 1
    P = P .* decay.^abs((1:n)' - (1:n));
end
P = P ./ sum(P, 2);
end
