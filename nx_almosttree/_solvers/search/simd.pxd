# Four floats with elementwise arithmetic, in portable C++ that compilers turn into vector instructions.

cdef extern from * nogil:
    """
    #include <cmath>
    struct Float4 {
        float v[4];
        float& operator[](int i) { return v[i]; }
    };
    #define ELEMENTWISE(op) \
        static inline Float4 operator op(Float4 a, Float4 b) { \
            return {{a[0] op b[0], a[1] op b[1], a[2] op b[2], a[3] op b[3]}}; \
        }
    ELEMENTWISE(+) ELEMENTWISE(-) ELEMENTWISE(*)
    static inline Float4 broadcast(float x) { return {{x, x, x, x}}; }
    static inline Float4 magnitude(Float4 a) {
        return {{std::fabs(a[0]), std::fabs(a[1]), std::fabs(a[2]), std::fabs(a[3])}};
    }
    """
    cdef cppclass Float4:
        float& operator[](int)
        Float4 operator+(Float4)
        Float4 operator-(Float4)
        Float4 operator*(Float4)
    Float4 broadcast(float)
    Float4 magnitude(Float4)


# Comparisons would become branches, because of what they must do with NaN.
cdef inline Float4 lesser(Float4 a, Float4 b) noexcept nogil:
    return (a + b - magnitude(a - b)) * broadcast(0.5)


# -1, 0 or 1, provided that each element is a whole number.
cdef inline Float4 sign_of_integer(Float4 a) noexcept nogil:
    return (magnitude(a + broadcast(1)) - magnitude(a - broadcast(1))) * broadcast(0.5)
