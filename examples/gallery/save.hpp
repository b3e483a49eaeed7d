// Writes a solution for NumPy (.npy) or ParaView (legacy .vtk).
#pragma once

#include "gallery/problem.hpp"

namespace mlopt::gallery {

// Throws unless the name ends in a format that suits the problem, and the file can be written. Changes no file.
void check_file_name(const Problem &problem, const std::string &name);

// A .npy array has the slowest axis first, and the fields last if there are several. Throws if the write fails.
void save(const Problem &problem, const std::vector<double> &x, const std::string &name);

}  // namespace mlopt::gallery
