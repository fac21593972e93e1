// Acyclic lattices without epsilons or dead ends, and their composition with any FST.
#pragma once

#include <unordered_map>

#include "machine.h"

namespace fst {

// Every edge leads to an earlier node, and the last node is the start. No nodes means no paths.
struct Lattice {
  struct Edge {
    Label label;
    float weight;
    int32_t target;
  };
  struct Node {
    uint32_t first, last;
    float final;
  };

  std::vector<Node> nodes;
  std::vector<Edge> edges;

  void assign(const Labels& word);
  int32_t start() const { return static_cast<int32_t>(nodes.size()) - 1; }
  Span<Edge> leaving(int32_t node) const {
    return {edges.data() + nodes[node].first, edges.data() + nodes[node].last};
  }
};

// Applies one machine to lattices. It keeps its buffers, so it serves one thread.
class Composer {
 public:
  explicit Composer(const Machine& machine) : machine_(&machine) {}

  // The output side of `input` composed with the machine; it lasts until the next call.
  const Lattice& apply(const Lattice& input);

 private:
  struct Visit {
    State state;
    int32_t result;
    int32_t next;  // the visit before this one to the same input node
  };

  Span<Arc> reading(State state, Label label);
  int32_t visit(int32_t node, State state, int depth);
  int32_t expand(int32_t node, State state, int depth);

  const Machine* machine_;
  std::unordered_map<State, std::vector<uint32_t>> firsts_;  // by label, for states with many arcs
  const Lattice* input_ = nullptr;
  Lattice output_;
  std::vector<Visit> visits_;
  std::vector<int32_t> last_visit_;     // to each input node
  std::vector<Lattice::Edge> pending_;  // edges of the nodes being expanded
};

}  // namespace fst
