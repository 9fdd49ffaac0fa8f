"""The types of the arrays that compiled code works on."""

import numpy as np
from numpy.typing import NDArray

Int8s = NDArray[np.int8]
Int32s = NDArray[np.int32]
Int64s = NDArray[np.int64]
Indices = NDArray[np.uint32]
Floats = NDArray[np.float64]
