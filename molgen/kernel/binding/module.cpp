// The Python module molgen._kernel. It is internal, and checks only what keeps memory safe.
#include "../counting/census.hpp"
#include "../output/graph_writer.hpp"
#include "../running/run.hpp"
#include "../symmetry/group.hpp"
#include "parts.hpp"

namespace molgen {
namespace {

using Amounts = std::vector<std::pair<int, int>>;
using PlainSeed = std::vector<std::tuple<std::vector<int>, int, int>>;

void make_kind(Kind* self, int valence, std::vector<std::string> smiles, std::string sdf_atom,
               SdfProperties sdf_properties, Traits traits, std::optional<Substituent> rest,
               bool has_single_bonds) {
    require(valence >= 0 && valence <= kMaxValence, "a valence is out of range");
    new (self) Kind{valence,         smiles, sdf_atom,
                    sdf_properties,  traits, rest.value_or(Substituent{}),
                    has_single_bonds};
}

void make_substituent(Substituent* self, std::string smiles_before,
                      std::vector<std::pair<std::string, SdfProperties>> sdf_atoms,
                      const std::vector<std::tuple<int, int, int, bool>>& bonds,
                      std::string smiles_branch, std::vector<int> kinds) {
    require(kinds.empty() || kinds.size() == 1 + sdf_atoms.size(), "each atom needs a kind");
    require(sdf_atoms.size() < Substituent::kMaxAtoms && bonds.size() <= 2 * sdf_atoms.size(),
            "a substituent is too large");
    new (self) Substituent{smiles_before, smiles_branch, sdf_atoms, {}, kinds};
    for (const auto& [a, b, order, is_either] : bonds)
        self->bonds.push_back({a, b, order, is_either});
}

void make_outline(Outline* self, int least_rings, int most_rings, int most_leaves,
                  std::array<int, kMaxValence + 1> reserved, const PlainSeed& seed) {
    new (self) Outline{least_rings, most_rings, most_leaves, reserved, {}};
    for (const auto& [earlier, most, after] : seed) self->seed.push_back({earlier, most, after});
}

void make_composition(Composition* self, const Amounts& atoms, const Amounts& ligands,
                      int hydrogens, std::optional<Outline> outline) {
    new (self) Composition{{}, {}, hydrogens, outline.value_or(Outline{})};
    for (const auto& [kind, count] : atoms) self->atoms.push_back({kind, count});
    for (const auto& [kind, count] : ligands) self->ligands.push_back({kind, count});
}

void make_task(Task* self, std::vector<Kind> kinds, const std::vector<Composition>& compositions,
               Format format, std::uint64_t part, std::uint64_t parts, int jobs,
               std::vector<Rule> rules, bool aromatic, std::optional<stereo::Options> stereo,
               int most_listed, std::optional<assembly::Conditions> conditions,
               std::vector<assembly::Opening> openings) {
    if (part >= parts || jobs < 1 || most_listed < 1 || most_listed > kMostListed) {
        throw nb::value_error("part, jobs or most_listed is out of range");
    }
    if (stereo && format == Format::kGraphs) throw nb::value_error("graphs have no stereo");
    require(openings.empty() || compositions.size() == 1, "openings belong to one composition");
    Task task{conditions ? Engine::kAtomsFirst : Engine::kStages,
              {kinds, std::move(rules), aromatic, {part, parts}, most_listed},
              {},
              format,
              jobs,
              stereo};
    if (conditions) task.guidance = {*conditions, std::move(openings)};
    for (const Composition& composition : compositions)
        task.recipes.emplace_back(kinds, composition);
    new (self) Task(std::move(task));
}

// The reader sees the kernel's own buffer, through a view that dies when the reader returns.
// It must keep no slice of it.
void run_task(const Task& task, nb::callable reader) {
    nb::gil_scoped_release release;
    run(task, [&](std::string_view text, std::uint64_t records) {
        nb::gil_scoped_acquire acquire;
        check_signals();
        char* data = const_cast<char*>(text.empty() ? "" : text.data());
        const nb::object view = nb::steal(PyMemoryView_FromMemory(data, text.size(), PyBUF_READ));
        if (!view) throw nb::python_error();
        try {
            reader(view, records);
        } catch (const nb::python_error&) {
            Py_XDECREF(PyObject_CallMethod(view.ptr(), "release", nullptr));
            PyErr_Clear();  // the reader's error is the one to report
            throw;
        }
        view.attr("release")();
    });
}

std::optional<std::string> read_stream(Stream& stream) {
    std::string copy;
    bool more;
    {
        nb::gil_scoped_release release;
        more = stream.pool.read([&](std::string_view text, std::uint64_t) { copy = text; });
    }
    return more ? std::optional(std::move(copy)) : std::nullopt;
}

std::optional<std::vector<nb::bytes>> read_graphs(Stream& stream, GraphColumns& scratch) {
    std::array<std::string_view, 6> found;
    {
        nb::gil_scoped_release release;
        if (!stream.pool.read(
                [&](std::string_view text, std::uint64_t) { found = scratch.of(text); }))
            return {};
    }
    std::vector<nb::bytes> columns;
    for (std::string_view own : found)
        columns.emplace_back(own.empty() ? "" : own.data(), own.size());
    return columns;
}

using PlainWeights = std::tuple<std::uint64_t, std::uint64_t, decltype(Weights::hydrogens)>;

std::vector<std::uint64_t> count_modulo(const Amounts& types, int most_bonds, int most_hydrogens,
                                        const std::vector<std::pair<std::vector<int>, int>>& wanted,
                                        std::uint64_t prime, const PlainWeights& weights,
                                        nb::callable poll) {
    std::vector<Scope::Type> scope_types;
    for (const auto& [valence, most] : types) scope_types.push_back({valence, most});
    std::vector<Wanted> formulas;
    for (const auto& [exponents, bonds] : wanted) formulas.push_back({exponents, bonds});
    nb::gil_scoped_release release;
    return count_connected({scope_types, most_bonds, most_hydrogens}, formulas, prime,
                           std::make_from_tuple<Weights>(weights), [&] {
                               nb::gil_scoped_acquire acquire;
                               check_signals();
                               poll();
                           });
}

nb::list wrap_each(nb::list values, nb::type_object type, const char* attribute) {
    const nb::object name = nb::steal(PyUnicode_InternFromString(attribute));
    auto* raw_type = reinterpret_cast<PyTypeObject*>(type.ptr());
    nb::list wrapped;
    for (nb::handle value : values) {
        const nb::object object = nb::steal(raw_type->tp_alloc(raw_type, 0));
        if (!name || !object || PyObject_GenericSetAttr(object.ptr(), name.ptr(), value.ptr())) {
            throw nb::python_error();
        }
        wrapped.append(object);
    }
    return wrapped;
}

}  // namespace
}  // namespace molgen

NB_MODULE(_kernel, m) {
    using namespace molgen;
    nb::set_leak_warnings(false);
    nb::exception<std::length_error>(m, "PastLimit", PyExc_ValueError);

    m.def(
        "wrap_each", wrap_each, "values"_a, "cls"_a, "attribute"_a,
        nb::sig("def wrap_each(values: list[str], cls: type, attribute: str) -> list[typing.Any]"),
        "For each value, an instance of a plain class that has nothing but this attribute.");

    m.def("count_modulo", count_modulo, "types"_a, "most_bonds"_a, "most_hydrogens"_a, "wanted"_a,
          "prime"_a, "weights"_a, "poll"_a,
          nb::sig(
              "def count_modulo(types: collections.abc.Sequence[tuple[int, int]], "
              "most_bonds: int, most_hydrogens: int, wanted: collections.abc.Sequence["
              "tuple[collections.abc.Sequence[int], int]], prime: int, "
              "weights: tuple[int, int, collections.abc.Sequence[collections.abc.Sequence[int]]], "
              "poll: collections.abc.Callable[[], object]) -> list[int]"),
          "Isomers modulo a prime. A type is (valence, most), and a formula (exponents, bonds).");

    nb::enum_<Format>(m, "Format")
        .value("COUNT", Format::kCount)
        .value("SMILES", Format::kSmiles)
        .value("SDF", Format::kSdf)
        .value("GRAPHS", Format::kGraphs);

    nb::class_<Traits>(m, "Traits", "What constraints and stereo need to know of an atom type.")
        .def(nb::init<int, int, bool, std::vector<PiElectrons>, std::vector<std::string>, int,
                      std::string, std::string, int, int, int>(),
             "element"_a, "electronegativity"_a, "ether"_a, "electrons"_a, "aromatic_smiles"_a,
             "geometry"_a, "bracket_head"_a, "bracket_tail"_a, "isotope"_a, "charge"_a,
             "mobility"_a);

    nb::class_<Substituent>(m, "Substituent", "What a macroatom has beyond its root.")
        .def("__init__", make_substituent, "smiles_before"_a, "sdf_atoms"_a, "bonds"_a,
             "smiles_branch"_a = "", "kinds"_a = std::vector<int>());

    nb::class_<Kind>(m, "Kind", "An atom type's valence, and how it is spelled.")
        .def("__init__", make_kind, "valence"_a, "smiles"_a, "sdf_atom"_a, "sdf_properties"_a,
             "traits"_a, "substituent"_a = nb::none(), "has_single_bonds"_a = false);

    nb::class_<Outline>(m, "Outline", "What constraints have told of all skeletons.")
        .def("__init__", make_outline, "least_rings"_a, "most_rings"_a, "most_leaves"_a,
             "reserved"_a, "seed"_a);

    nb::class_<Composition>(m, "Composition", "One exact formula, with pairs of kind and count.")
        .def("__init__", make_composition, "atoms"_a, "ligands"_a, "hydrogens"_a,
             "outline"_a.none());

    bind_rules(m);
    bind_assembly(m);
    bind_stereo(m);
    bind_annealing(m);
    spectra::bind_shifts(m);
    spectra::bind_mass_spectra(m);
    spectra::bind_elucidation(m);
    text::bind(m);
    geometry::bind(m);

    nb::class_<Task>(m, "Task", "Compositions to be walked: atoms first if it has conditions.")
        .def("__init__", make_task, "kinds"_a, "compositions"_a, "format"_a, "part"_a, "parts"_a,
             "jobs"_a, "rules"_a, "aromatic"_a, "stereo"_a.none(), "most_listed"_a = kMostListed,
             "conditions"_a = nb::none(), "openings"_a = std::vector<assembly::Opening>())
        .def_prop_ro("work", [](const Task& task) { return task.headway->work.load(); })
        .def_prop_ro("structures", [](const Task& task) { return task.headway->structures.load(); })
        .def("run", run_task, "reader"_a,
             nb::sig("def run(self, reader: collections.abc.Callable[[memoryview, int], object]) "
                     "-> None"),
             "Call reader(text, records) for each chunk in order, and with nothing while waiting.");

    bind_surveys(m);

    nb::class_<GraphColumns>(m, "GraphColumns", "See output/graph_writer.hpp.").def(nb::init<>());
    nb::class_<Stream>(m, "Stream", "A task that runs in the background until it is dropped.")
        .def(nb::init<Task>(), "task"_a)
        .def("read", read_stream, "The next chunk: empty if none came in time, None at the end.")
        .def("read_graphs", read_graphs, "scratch"_a, "The same, as columns.");
}
