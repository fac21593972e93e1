// A cascade that any number of threads can search at once.
#pragma once

#include <atomic>
#include <mutex>

#include "decoder.h"

namespace fst {

class Engine {
 public:
  explicit Engine(Cascade cascade) : cascade_(std::move(cascade)) { cascade_.check(); }

  int origins() const { return cascade_.origins; }

  // Indexes take time to make, so they wait until this many words have been asked for.
  static constexpr size_t kWordsBeforeIndexing = 300;
  void expect(size_t words) { words_ += words; }

  // Calls `work` with a decoder that no other thread is using. Decoders are kept for their warm
  // caches, except one that an exception has interrupted.
  template <class Work>
  void with_decoder(Work work) {
    std::unique_ptr<Decoder> decoder = take_idle();
    const bool indexed = words_ >= kWordsBeforeIndexing;
    if (!decoder || decoder->indexed() != indexed) {
      decoder = std::make_unique<Decoder>(cascade_, indexed);
    }
    work(*decoder);
    std::lock_guard<std::mutex> lock(mutex_);
    idle_.push_back(std::move(decoder));
  }

 private:
  std::unique_ptr<Decoder> take_idle() {
    std::lock_guard<std::mutex> lock(mutex_);
    if (idle_.empty()) return nullptr;
    std::unique_ptr<Decoder> decoder = std::move(idle_.back());
    idle_.pop_back();
    return decoder;
  }

  const Cascade cascade_;
  std::atomic<size_t> words_ = 0;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Decoder>> idle_;
};

}  // namespace fst
