"""The standard vector, declared without `except +`.

Cython would swallow a failed allocation in a `noexcept` function, and the search would go on with a clause
missing. This way the worker ends instead, and the supervisor keeps its solutions.
"""

cdef extern from "<vector>" namespace "std" nogil:
    cdef cppclass vector[T]:
        cppclass iterator:
            T& operator*()
            iterator operator++()
            iterator operator+(size_t)
            bint operator!=(iterator)

        vector()
        T& operator[](size_t)
        T& back()
        T* data()
        iterator begin()
        iterator end()
        size_t size()
        bint empty()
        void push_back(const T&)
        void pop_back()
        iterator insert(iterator, const T&)
        iterator erase(iterator)
        void clear()
        void resize(size_t)
        void resize(size_t, const T&)
        void assign(size_t, const T&)
        void swap(vector&)


cdef extern from "<algorithm>" namespace "std" nogil:
    void sort[Iterator](Iterator, Iterator)
    void sort[Iterator, Compare](Iterator, Iterator, Compare)
