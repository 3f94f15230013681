version: "0.3.0"
description: Recognises a typed list of words, from any speaker, in fixed-point C.
license: Apache-2.0
