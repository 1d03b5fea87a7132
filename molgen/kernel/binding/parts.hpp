// The parts of the module molgen._kernel that have a file of their own.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "../base/require.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace molgen {

void bind_rules(nb::module_& m);
void bind_assembly(nb::module_& m);
void bind_surveys(nb::module_& m);
void bind_annealing(nb::module_& m);
void bind_stereo(nb::module_& m);
namespace geometry {
void bind(nb::module_& m);
}
namespace spectra {
void bind_shifts(nb::module_& m);
void bind_mass_spectra(nb::module_& m);
void bind_elucidation(nb::module_& m);
}  // namespace spectra
namespace text {
void bind(nb::module_& m);
}

// In the machine's own order of bytes.
template <class Number>
std::vector<Number> numbers_in(const nb::bytes& bytes) {
    std::vector<Number> numbers(bytes.size() / sizeof(Number));
    std::copy_n(bytes.c_str(), numbers.size() * sizeof(Number),
                reinterpret_cast<char*>(numbers.data()));
    return numbers;
}

inline void check_signals() {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

}  // namespace molgen
