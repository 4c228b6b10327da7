function text = checked_text(text, name)
%CHECKED_TEXT  The argument NAME as a row of characters.
if isa(text, 'string') && isscalar(text)
    text = char(text);
end
if ~ischar(text) || ~isrow(text) || isempty(text) || any(text == 0)
    error('mfpt:input:type', 'mfpt: %s must be one line of text, in quotes.', name);
end
end
