"""The JSON and the XML that stand for values of ASN.1."""

cimport cython
from libcpp.string cimport string

from cyblast.api.asn1.emitters cimport LIST, Emitter, Frame, close_below, decoded, put

from cyblast.api.asn1 import values


@cython.final
cdef class JsonEmitter(Emitter):
    """Hyphens in names become underscores. The name of an outermost value is not written."""

    def __init__(self, int indent=0):
        super().__init__(b'"\\', indent)

    cdef int enter(self, str name, Frame* frame) except -1:
        self.before(name)
        self.out.push_back(c"[" if frame.kind == LIST else c"{")
        close_below(frame, c"]" if frame.kind == LIST else c"}")
        if self.frames.size() == 1:
            frame.closing.push_back(c"\n")
        return 0

    cdef int before(self, str name) except -1:
        cdef Py_UCS4 letter
        if self.frames.size() > 1:
            self.new_line()
            if name:
                self.out.push_back(c'"')
                for letter in name:
                    self.out.push_back(c"_" if letter == "-" else <char> letter)
                put(self.out, '": ')
        return 0

    cdef int put_text(self, const char* text, size_t size) except -1:
        self.out.push_back(c'"')
        if self.needs_escapes(text, size):
            self.raw(values.json_string(decoded(text, size)))
        else:
            self.out.append(text, size)
        return put(self.out, '"')


@cython.final
cdef class XmlEmitter(Emitter):
    """A sequence is an element named after its type, which `types` gives for the member or list that holds it.

    In the old style, the name of a member begins with its type's, and the elements in `unindented` start a line.
    A list that has no type repeats its own name for each element.
    """

    cdef dict types
    cdef bint is_old_style
    cdef frozenset unindented
    cdef list open_names  # of each frame: its type, or the name of a list

    def __init__(self, dict types, str root, bint is_old_style=False, unindented=()):
        super().__init__(b"&<>\"'", 2)
        self.types, self.is_old_style, self.unindented = types, is_old_style, frozenset(unindented)
        self.open_names = [root]

    cdef int enter(self, str name, Frame* frame) except -1:
        cdef str type_name = self.types.get(name or self.open_names[len(self.open_names) - 1])
        frame.indent -= 2
        if name and type_name:
            self.start_element(self.element_name(name), frame)
        if frame.kind != LIST:
            self.start_element(type_name, frame)
        self.open_names.append(name if frame.kind == LIST else type_name)
        return 0

    cdef int start_element(self, str name, Frame* frame) except -1:
        cdef string closing
        if name in self.unindented:
            frame.indent = 0
        self.start_tag(name, frame.indent)
        closing.append(<size_t> frame.indent, <char> c" ")
        end_tag(closing, name)
        frame.closing.insert(0, closing)
        frame.indent += 2
        return 0

    cdef int start_tag(self, str name, size_t indent) except -1:
        """The line of the last start tag ends only now, since an empty list has both its tags on one."""
        if self.out.size() and self.out.back() != c"\n":
            self.out.push_back(c"\n")
        self.out.append(indent, <char> c" ").push_back(c"<")
        put(self.out, name)
        return put(self.out, ">")

    cdef int leave(self, Frame* frame) except -1:
        self.open_names.pop()
        if self.out.size() and self.out.back() != c"\n":
            if self.is_old_style:
                self.out.push_back(c"\n")
            else:
                frame.closing.erase(0, frame.closing.find(c"<"))
        return Emitter.leave(self, frame)

    cdef str element_name(self, str name):
        cdef str parent = self.open_names[len(self.open_names) - 1]
        return f"{parent}_{name}" if self.is_old_style else name or parent

    cdef int before(self, str name) except -1:
        return self.start_tag(self.element_name(name), self.frames.back().indent)

    cdef int after(self, str name) except -1:
        return end_tag(self.out, self.element_name(name))

    cdef int put_text(self, const char* text, size_t size) except -1:
        if self.needs_escapes(text, size):
            self.raw(values.xml_string(decoded(text, size)))
        else:
            self.out.append(text, size)
        return 0


cdef int end_tag(string& out, str name) except -1:
    put(out, "</")
    put(out, name)
    return put(out, ">\n")
