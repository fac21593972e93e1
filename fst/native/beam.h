#pragma once

namespace fst {

// See fst/native_engine.py for what each setting does.
struct Beam {
  float margin, final_margin, origin_margin, width;

  Beam widened(float factor) const {
    return {margin * factor, final_margin * factor, origin_margin * factor, width * factor * factor};
  }
};

}  // namespace fst
