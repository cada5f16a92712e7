"""OBO 1.4 and its forerunners, with the standard mapping to OWL.

`grammar` is a table of what follows each tag. `lines` reads by it with regular expressions. `plain` is the
same table in pyparsing: it says what is wrong with a line, and the tests hold the two together.
`meanings` turns a line into axioms. The writer asks it too, and keeps a line only if it reads back right.
"""
