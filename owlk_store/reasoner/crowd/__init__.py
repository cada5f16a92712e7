"""Large data: reasoning once for each group of look-alike individuals.

This is abstraction refinement (Glimm, Kazakov and Tran, 2014). The saturation reasons for each group,
and its conclusions are passed along the edges. For most individuals that is all. The tableau gets the
rest, with as little around them as will do; when that proves too little, it gets more.
"""
