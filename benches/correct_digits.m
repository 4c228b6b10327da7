function digits = correct_digits(found, exact)
%CORRECT_DIGITS  Those of the worst entry, up to 16.
wrong = abs(found(:) ./ exact(:) - 1);
wrong(found(:) == exact(:)) = 0;
wrong(isnan(wrong)) = 1;
digits = min(16, -log10(max(wrong)));
end
