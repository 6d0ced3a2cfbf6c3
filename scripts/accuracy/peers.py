"""Answers for one peer, named in argv: a line of hex on standard input gives a line of JSON text."""

import ctypes
import json
import sys


def by_label(label_of):
    def read(data):
        try:
            return data.decode(label_of(data) or "ascii", "replace")
        except LookupError:
            return ""

    return read


def uchardet():
    library = ctypes.CDLL("libuchardet.so.0")
    library.uchardet_new.restype = ctypes.c_void_p
    library.uchardet_get_charset.restype = ctypes.c_char_p
    detector = ctypes.c_void_p(library.uchardet_new())

    def label_of(data):
        library.uchardet_reset(detector)
        library.uchardet_handle_data(detector, data, ctypes.c_size_t(len(data)))
        library.uchardet_data_end(detector)
        return library.uchardet_get_charset(detector).decode()

    return by_label(label_of)


def load(name):
    if name == "uchardet":
        return uchardet()
    module = __import__(name.replace("-", "_"))
    return by_label(lambda data: module.detect(data)["encoding"])


def main():
    try:
        read = load(sys.argv[1])
    except (ImportError, OSError):
        return
    for line in sys.stdin:
        print(json.dumps(read(bytes.fromhex(line))))


main()
