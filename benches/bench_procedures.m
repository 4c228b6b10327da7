function bench_procedures
%BENCH_PROCEDURES  The paper's procedures on TP6, as multiples of the inverse formula's time.
P = mfpt_testproblem('TP6');
for k = 1:12
    t = race(3, @() mfpt(P, 'Method', k), @() inverse_formula(P));
    fprintf('Proc %2d: %6.1f (%.0f ms)\n', k, t(1) / t(2), 1e3 * t(1));
end
end
