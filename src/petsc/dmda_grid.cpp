#include "petsc/dmda_grid.hpp"

#include "petsc/aij.hpp"

namespace mlopt::petsc {
namespace {

// A coarse node along one axis, with the nodes that its owner has there.
struct Source {
  Axis::Range range;
  Index offset;
  double weight;
};

// For each of this process's fine nodes.
std::vector<std::vector<Source>> sources_along(const Axis &fine, const Axis &coarse, bool halved,
                                               Interpolation order) {
  std::vector<std::vector<Source>> sources(fine.own().count);
  for (Index i = 0; i < fine.own().count; ++i) {
    const Index node = fine.own().first + i;
    for (const Parent &parent : halved ? fine.parents(node, order) : std::vector<Parent>{{node, 1}}) {
      const Axis::Range range = coarse.range_around(parent.node);
      sources[i].push_back({range, parent.node - range.first, parent.weight});
    }
  }
  return sources;
}

}  // namespace

DmdaGrid::DmdaGrid(Workspace &workspace, DM dmda) : workspace_(&workspace), comm_(comm_of(dmda)) {
  PetscInt dims = 0;
  std::array<PetscInt, kAxes> processes{};
  std::array<DMBoundaryType, kAxes> sides{};
  std::array<const PetscInt *, kAxes> counts{};
  check(DMDAGetInfo(dmda, &dims, nullptr, nullptr, nullptr, &processes[0], &processes[1], &processes[2], &fields_,
                    nullptr, &sides[0], &sides[1], &sides[2], nullptr));
  check(DMDAGetOwnershipRanges(dmda, &counts[0], &counts[1], &counts[2]));
  int rank = 0;
  MPI_Comm_rank(comm_, &rank);
  for (int axis = 0; axis < dims; ++axis) {
    std::vector<Index> starts{0};
    for (PetscInt p = 0; p < processes[axis]; ++p) starts.push_back(starts.back() + counts[axis][p]);
    axes_.emplace_back(std::move(starts), rank % processes[axis], sides[axis] == DM_BOUNDARY_PERIODIC);
    rank /= processes[axis];
  }
  axes_.resize(kAxes, Axis({0, 1}, 0, false));
}

Index DmdaGrid::first_node_of(const Ranges &ranges) const {
  const auto &[x, y, z] = ranges;
  return z.first * axes_[0].nodes() * axes_[1].nodes() + z.count * (y.first * axes_[0].nodes() + y.count * x.first);
}

Space DmdaGrid::space() const {
  Index size = fields_;
  Index global_size = fields_;
  for (const Axis &axis : axes_) {
    size *= axis.own().count;
    global_size *= axis.nodes();
  }
  const Index first = fields_ * first_node_of({axes_[0].own(), axes_[1].own(), axes_[2].own()});
  return {*workspace_, level_, size, global_size, first};
}

AxisSet DmdaGrid::long_axes() const {
  AxisSet axes;
  for (int axis = 0; axis < kAxes; ++axis) axes[axis] = axes_[axis].nodes() > 1;
  return axes;
}

DmdaGrid DmdaGrid::coarsened(AxisSet axes) const {
  DmdaGrid coarse = *this;
  ++coarse.level_;
  for (int axis = 0; axis < kAxes; ++axis) {
    if (axes[axis]) coarse.axes_[axis] = axes_[axis].coarsened();
  }
  return coarse;
}

Handle<Mat> DmdaGrid::interpolation(AxisSet axes, Interpolation order) const {
  const DmdaGrid coarse = coarsened(axes);
  const auto along = [&](int axis) { return sources_along(axes_[axis], coarse.axes_[axis], axes[axis], order); };
  RowList rows(workspace_->arena);
  std::vector<Parent> parents;
  const auto add_node = [&](const auto &from_x, const auto &from_y, const auto &from_z) {
    parents.clear();
    for (const Source &z : from_z) {
      for (const Source &y : from_y) {
        for (const Source &x : from_x) {
          const Index within = x.offset + x.range.count * (y.offset + y.range.count * z.offset);
          const Index node = coarse.first_node_of({x.range, y.range, z.range}) + within;
          parents.push_back({node, x.weight * y.weight * z.weight});
        }
      }
    }
    std::sort(parents.begin(), parents.end(), [](const Parent &a, const Parent &b) { return a.node < b.node; });
    for (PetscInt field = 0; field < fields_; ++field) {
      for (const Parent &parent : parents) rows.add(field + fields_ * parent.node, parent.weight);
      rows.end_row();
    }
  };

  const std::array sources{along(0), along(1), along(2)};
  Index entries = fields_;
  for (const auto &axis : sources) {
    Index count = 0;
    for (const auto &of_node : axis) count += std::ssize(of_node);
    entries *= count;
  }
  rows.start.reserve(space().size() + 1);
  rows.columns.reserve(entries);
  rows.values.reserve(entries);
  for (const auto &from_z : sources[2]) {
    for (const auto &from_y : sources[1]) {
      for (const auto &from_x : sources[0]) add_node(from_x, from_y, from_z);
    }
  }
  return make_aij(comm_, space(), coarse.space(), fields_, rows);
}

Vector DmdaGrid::alternating(int axis) const {
  Index stride = fields_;
  for (int inner = 0; inner < axis; ++inner) stride *= axes_[inner].own().count;
  const Axis::Range own = axes_[axis].own();
  Vector signs(space());
  for (Index begin = 0, node = 0; begin < signs.size();
       begin += stride, node = node + 1 < own.count ? node + 1 : 0) {
    std::fill_n(signs.data() + begin, stride, (own.first + node) % 2 == 0 ? 1 : -1);
  }
  return signs;
}

}  // namespace mlopt::petsc
