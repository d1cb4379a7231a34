------------------------------- MODULE Markup -------------------------------
\* Strings that would be markup if they were not escaped.
VARIABLES page, title
Init == page = {"</pre><script>"} /\ title = "'<b>"
Post == page' = {"<img src=x>&amp;"} /\ UNCHANGED title
Next == Post
Known == page \subseteq {"</pre><script>", "<img src=x>&amp;"}
Blank == "<img src=x>&amp;" \notin page
=============================================================================
