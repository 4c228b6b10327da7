function mfpt_appendix3_errors(varargin)
%MFPT_APPENDIX3_ERRORS  The work of the script PROCEDURE_ERRORS.
%   It assigns the fields of MFPT_ERRORS(P, MD, MS) in the caller's workspace.
%
%   See also PROCEDURE_ERRORS.
measures = mfpt_errors(varargin{:});
for name = fieldnames(measures)'
    assignin('caller', name{1}, measures.(name{1}));
    if ~strncmp(name{1}, 'delta', 5)
        fprintf('%-7s = %.5g\n', name{1}, measures.(name{1}));
    end
end
end
