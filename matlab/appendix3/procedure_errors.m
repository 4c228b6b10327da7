%PROCEDURE_ERRORS  The error measures of the procedure that was run last.
%   After one of PROCEDURE1 to PROCEDURE12, this leaves each field of
%   MFPT_ERRORS(PD, MD, MS) as a variable, and prints the scalar ones.
%
%   See also MFPT_ERRORS, PROCEDURE1.
if ~(exist('PD', 'var') && exist('MD', 'var') && exist('MS', 'var'))
    error('mfpt:input:missing', 'mfpt: PD, MD or MS is missing. Run procedure1, say, first.');
end
mfpt_appendix3_errors(PD, MD, MS);
