// The Python module fst._native, which fst/native_engine.py wraps.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cmath>

#include "engine.h"

namespace py = pybind11;

namespace fst {
namespace {

constexpr size_t kStringsPerBatch = 2048;  // between batches, Python can handle Ctrl-C

using BeamTuple = std::array<float, 4>;
using StageTuple = std::tuple<Machines, bool, int>;

// A machine that keeps the buffer under it alive.
std::shared_ptr<Machine> make_machine(const py::buffer& records, int64_t start, int64_t states) {
  auto view = std::make_shared<py::buffer_info>(records.request());
  if (view->ndim != 1 || view->strides[0] != 1) throw py::type_error("expected plain bytes");
  std::string_view bytes(static_cast<const char*>(view->ptr), view->size);
  return {new Machine(bytes, start, states), [view](Machine* machine) { delete machine; }};
}

std::unique_ptr<Engine> make_engine(int origins, Machines priors, Machines readers, Machines front,
                                    const std::vector<StageTuple>& stages) {
  Cascade cascade{origins, std::move(priors), std::move(readers), std::move(front), {}};
  for (auto& [machines, rewrites, origin] : stages) {
    cascade.stages.push_back({machines, rewrites, origin});
  }
  return std::make_unique<Engine>(std::move(cascade));
}

Request make_request(const Engine& engine, size_t n, int origin, BeamTuple beam, bool with_steps) {
  if (origin < kAllOrigins || origin >= engine.origins()) throw py::index_error("no such origin");
  return {n, origin, {beam[0], beam[1], beam[2], beam[3]}, with_steps};
}

Span<Label> span(const Labels& labels) { return {labels.data(), labels.data() + labels.size()}; }

void read_text(py::handle text, Labels& labels) {
  if (!PyUnicode_Check(text.ptr())) throw py::type_error("a word must be a str");
  labels.resize(PyUnicode_GetLength(text.ptr()));
  if (labels.empty()) return;
  PyUnicode_AsUCS4(text.ptr(), reinterpret_cast<Py_UCS4*>(labels.data()), labels.size(), 0);
}

py::object checked(PyObject* object) {
  if (!object) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(object);
}

py::object text_of(const Results& results, const Results::Entry& entry) {
  Span<Label> text{results.labels.data() + entry.first_letter,
                   results.labels.data() + entry.last_letter};
  for (Label letter : text) {
    if (letter > 0x10FFFF || (letter >= 0xD800 && letter < 0xE000)) {
      throw FormatError("it writes a label that is not a character");
    }
  }
  return checked(PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, text.first, text.size()));
}

// tuple.__new__(row, values), which skips a named tuple's slow constructor.
py::object make_row(const py::type& row, const py::tuple& values) {
  auto* type = reinterpret_cast<PyTypeObject*>(row.ptr());
  if (!PyType_IsSubtype(type, &PyTuple_Type)) throw py::type_error("a row must be a tuple");
  return checked(PyTuple_Type.tp_new(type, py::make_tuple(values).ptr(), nullptr));
}

// Rows are (text, cost, origin costs, steps) with steps, and (text, cost, probability) without.
py::list rows_of(const Engine& engine, const Results& results, const Results::Word& word,
                 const py::type& row, bool with_steps) {
  py::list rows(word.last - word.first);
  for (size_t i = word.first; i < word.last; ++i) {
    const Results::Entry& entry = results.entries[i];
    py::object text = text_of(results, entry);
    if (with_steps) {
      std::vector<float> costs(entry.origin_costs.data(),
                               entry.origin_costs.data() + engine.origins());
      Labels steps(results.labels.data() + entry.last_letter,
                   results.labels.data() + entry.last_step);
      rows[i - word.first] = make_row(
          row, py::make_tuple(text, entry.cost, py::tuple(py::cast(costs)), py::tuple(py::cast(steps))));
    } else {
      double cost = entry.cost - word.total;
      rows[i - word.first] = make_row(row, py::make_tuple(text, cost, std::exp(-cost)));
    }
  }
  return rows;
}

template <class Work>
void without_gil(Engine& engine, Work work) {
  py::gil_scoped_release released;
  engine.with_decoder(work);
}

py::list search(Engine& engine, const py::tuple& words, size_t n, int origin, BeamTuple beam,
                const py::type& row, bool with_steps) {
  const Request request = make_request(engine, n, origin, beam, with_steps);
  std::vector<Labels> batch(std::min(words.size(), 1 + kStringsPerBatch / std::max<size_t>(n, 8)));
  Results results;
  py::list lists;
  engine.expect(words.size());
  for (size_t done = 0; done < words.size(); done += batch.size()) {
    batch.resize(std::min(batch.size(), words.size() - done));
    for (size_t i = 0; i < batch.size(); ++i) read_text(words[done + i], batch[i]);
    results.clear();
    without_gil(engine, [&](Decoder& decoder) {
      for (const Labels& word : batch) {
        decoder.decode(span(word), decoder.front(span(word)), request, results);
      }
    });
    for (auto& word : results.words) lists.append(rows_of(engine, results, word, row, with_steps));
    if (PyErr_CheckSignals()) throw py::error_already_set();
  }
  return lists;
}

// The lattice comes as a machine that writes it while reading nothing.
py::list search_lattice(Engine& engine, const Machine& writer, const py::str& text, size_t n,
                        BeamTuple beam, const py::type& row) {
  const Request request = make_request(engine, n, kAllOrigins, beam, false);
  Labels word;
  read_text(text, word);
  Results results;
  without_gil(engine, [&](Decoder& decoder) {
    Lattice nothing;
    nothing.assign({});
    decoder.decode(span(word), Composer(writer).apply(nothing), request, results);
  });
  return rows_of(engine, results, results.words[0], row, false);
}

double cost(Engine& engine, const py::str& source, const py::str& spelling, int origin,
            BeamTuple beam) {
  const Request request = make_request(engine, 1, origin, beam, false);
  Labels word, target;
  read_text(source, word);
  read_text(spelling, target);
  double result = kNever;
  engine.expect(1);
  without_gil(engine, [&](Decoder& decoder) {
    const Lattice& lattice = decoder.front(span(word));
    double raw = decoder.force(span(word), lattice, request, target);
    if (raw == kNever) return;
    Results results;
    decoder.decode(span(word), lattice, request, results);
    result = std::max(0.0, raw - results.words[0].total);
  });
  return result;
}

std::vector<float> prior_costs(Engine& engine, const py::str& text) {
  Labels word;
  read_text(text, word);
  Costs costs;
  engine.with_decoder([&](Decoder& decoder) { costs = decoder.priors(span(word), kAllOrigins); });
  return {costs.begin(), costs.begin() + engine.origins()};
}

void translate_error(std::exception_ptr error) {
  try {
    if (error) std::rethrow_exception(error);
  } catch (const FormatError& fault) {
    PyErr_SetString(py::module_::import("fst.far").attr("FormatError").ptr(), fault.what());
  }
}

}  // namespace
}  // namespace fst

PYBIND11_MODULE(_native, module) {
  using namespace fst;
  py::register_local_exception_translator(translate_error);
  py::class_<Machine, std::shared_ptr<Machine>>(module, "Machine").def(py::init(&make_machine));
  py::class_<Engine>(module, "Engine")
      .def(py::init(&make_engine))
      .def("search", &search)
      .def("search_lattice", &search_lattice)
      .def("cost", &cost)
      .def("prior_costs", &prior_costs);
}
