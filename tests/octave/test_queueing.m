function test_queueing
%TEST_QUEUEING  On easy chains, the results in time are those of Octave's queueing package.
pkg('load', 'queueing');
unload = onCleanup(@() pkg('unload', 'queueing'));
W = 1 + mod(magic(6), 7);
P = W ./ sum(W, 2);
Q = (W - diag(sum(W, 2))) / 10;
p0 = (1:6) / 21;
[start, rates] = deal({'Start', p0}, {'Kind', 'rates'});
for T = [1 4 30]
    assert_digits(mfpt_transient(P, T, start{:}), p0 * P^T, 12);
    assert_digits(mfpt_transient(Q, T, start{:}, rates{:}), ctmc(Q, T, p0), 12);
    % The package counts the steps 0 to T, and integrates numerically in continuous time.
    assert_digits(mfpt_visits(P, [], 'Horizon', T + 1, start{:}), dtmcexps(P, T, p0), 12);
    assert_digits(mfpt_visits(Q, [], 'Horizon', T, start{:}, rates{:}), ctmcexps(Q, T, p0), 6);
end
end
