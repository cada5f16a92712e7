"""What the schema plainly implies, found on demand and never stored. Nothing here knows of keys.

`facts` gives the asserted triples before or after a change. `compiler` turns the part of the schema that
bears on some classes and properties into `rules`. A `view` answers what holds of one individual under those
rules, and `impact` finds the individuals for which a change may alter the answers.
"""
