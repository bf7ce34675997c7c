#include "seamflow/model/evaporation/liquid_flow.hpp"

namespace seamflow {

LiquidFlow::LiquidFlow(const Network& network, const SpeciesBoundary& boundary, Moisture& moisture,
                       LawEvaluator& laws)
    : network_(network),
      domain_(network.domain()),
      boundary_(boundary),
      moisture_(moisture),
      laws_(laws),
      maps_(discretize_diffusion(network, boundary,
                                 moisture.setup().species[moisture.given().species(Moist::water)],
                                 moisture.setup(), domain_.medium()->permeability, false)
                .fluxes),
      potentials_(domain_.sites()),
      factors_(domain_.medium()->mesh().cells()) {
    moisture.transfers().liquid.resize(network.passages().size());
    for (const Piece& piece : domain_.pieces()) {
        if (is_exposed(piece.site)) {
            moisture.expose(piece.site);
        }
    }
}

Vec3 LiquidFlow::position(Index site) const {
    return domain_.is_cell(site) ? domain_.position(site)
                                 : domain_.medium()->facets[domain_.piece(site).crossing.index].value_point;
}

std::optional<double> LiquidFlow::given_potential() const {
    double highest = -infinity;
    for (const Piece& piece : domain_.pieces()) {
        if (const SpeciesBoundary::Condition& condition = boundary_[piece.site];
            condition.kind == SpeciesCondition::Kind::value) {
            highest =
                std::max(highest, condition.law->given()(condition.point) -
                                      liquid_density * dot(moisture_.setup().gravity, position(piece.site)));
        }
    }
    highest = domain_.communicator().max(highest);
    return std::isfinite(highest) ? std::optional(highest) : std::nullopt;
}

void LiquidFlow::take_boundary(double time) {
    for (const Piece& piece : domain_.pieces()) {
        if (const SpeciesBoundary::Condition& condition = boundary_[piece.site];
            condition.kind == SpeciesCondition::Kind::value) {
            moisture_.set_capillary_pressure(piece.site,
                                             laws_.define(laws_.read(StateVariable::pressure, piece.site) -
                                                          condition.law->given()(condition.point, time)));
        }
    }
}

// Two cells lie in series.
Variable LiquidFlow::permeability_factor(const Passage& passage) const {
    const Variable& near = factors_[domain_.porous_cell(passage.from)];
    const Variable& far = domain_.is_cell(passage.to) ? factors_[domain_.porous_cell(passage.to)] : near;
    const auto mean = 2.0 * near * far / (near + far);
    return near.unknown == none && far.unknown == none ? Variable{mean.value} : laws_.define(mean);
}

// Upwinding alone would let a dry cell pull without limit, though the permeability vanishes on the way to it.
// So the capillary part c of the drop in potential counts as l tanh(c / l), with l the greatest pull. That
// holds from the passage's wetter end to each site of its stencil: on a skew mesh a dry face is in the flux
// between two wet cells too.
Variable LiquidFlow::drive_along(Index passage) const {
    const Passage& way = network_.passages()[passage];
    const auto positive = [&](Index site) {
        const Variable& pressure = moisture_[site].capillary_pressure;
        return (pressure.value > 0 ? 1.0 : 0.0) * pressure;
    };
    const bool starts_wetter =
        moisture_[way.from].capillary_pressure.value <= moisture_[way.to].capillary_pressure.value;
    const Index wet = starts_wetter ? way.from : way.to;
    const Variable& at_wet = moisture_[wet].capillary_pressure;
    const Sloped pull = std::ranges::min(moisture_.material(way.from).retention.greatest_pull(at_wet.value),
                                         moisture_.material(way.to).retention.greatest_pull(at_wet.value), {},
                                         &Sloped::value);
    return laws_.define_sum([&](Dependents& sum) {
        for (std::size_t entry = maps_.begin(passage); entry < maps_.end(passage); ++entry) {
            const Index site = maps_.columns[entry];
            const double weight = maps_.values[entry];
            sum.add(weight * potentials_[site]);
            const auto suction = positive(site) - positive(wet);
            const auto drop = potentials_[wet] - potentials_[site];
            if (const double ratio = std::min(suction.value, drop.value) / pull.value; ratio > 0) {
                const double bent = std::tanh(ratio);
                const double by_suction = suction.value < drop.value ? bent * bent : 0;
                sum.add(weight *
                        Binary<decltype(suction), decltype(drop)>{(ratio - bent) * pull.value, by_suction,
                                                                  bent * bent - by_suction, suction, drop});
                sum.add(Unary<Variable>{0, weight * (ratio * (1 - bent * bent) - bent) * pull.slope, at_wet});
            }
        }
    });
}

// d / (n.K n), from a cell's centre to one of its faces.
double LiquidFlow::half_resistance(Index cell, Index face) const {
    const Mesh& mesh = domain_.medium()->mesh();
    const Face& between = mesh.face(face);
    const Index own = domain_.porous_site(between.inner) == cell ? between.inner : between.outer;
    const Vec3 normal = between.normal();
    return norm(between.centre - mesh.centre(own)) /
           dot(normal, domain_.medium()->permeability[own] * normal);
}

// Where two materials meet, the capillary pressure is continuous and the mobility is not. So each half cell
// has its own curve's mobility at the upstream pressure, and the two lie in series. A dry gravel then takes
// no liquid from the wet silt beside it.
Variable LiquidFlow::mobility_between(Index upstream, Index downstream, const Crossing& crossing) const {
    const Retention& first = moisture_.material(upstream).retention;
    const Retention& second = moisture_.material(downstream).retention;
    const auto near = moisture_[upstream].mobility + 0.0 * moisture_[downstream].mobility;
    if (first.curve() == second.curve()) {
        return laws_.define(near);
    }
    const Variable far = moisture_.mobility(
        upstream, second.at(moisture_[upstream].capillary_pressure.value).liquid_permeability);
    const double before = half_resistance(upstream, crossing.index);
    const double weight = before / (before + half_resistance(downstream, crossing.index));
    const double divisor =
        weight * far.value + (1 - weight) * near.value + std::numeric_limits<double>::min();
    const double by_near = far.value / divisor;
    const double by_far = near.value / divisor;
    return laws_.define(Binary<decltype(near), Variable>{near.value * by_near, weight * by_near * by_near,
                                                         (1 - weight) * by_far * by_far, near, far});
}

Variable LiquidFlow::given_flux(const Passage& way) const {
    const SpeciesBoundary::Condition& condition = boundary_[way.to];
    if (condition.kind == SpeciesCondition::Kind::outflow) {
        const Tensor& permeability = domain_.medium()->permeability[domain_.porous_cell(way.from)];
        const double drive =
            liquid_density * dot(domain_.piece(way.to).area_vector, permeability * moisture_.setup().gravity);
        return laws_.define(std::max(drive, 0.0) * permeability_factor(way) * moisture_[way.to].mobility);
    }
    return condition.law == nullptr ? Variable()
                                    : laws_.define(domain_.piece(way.to).area() *
                                                   laws_.evaluate(*condition.law, way.to, condition.point));
}

Variable LiquidFlow::flux_along(Index passage) const {
    const Passage& way = network_.passages()[passage];
    if (way.kind == Passage::Kind::outer && !boundary_[way.to].has_value()) {
        return given_flux(way);
    }
    const Variable drive = drive_along(passage);
    const Variable mobility = drive.value >= 0 ? mobility_between(way.from, way.to, way.crossing)
                                               : mobility_between(way.to, way.from, way.crossing);
    return laws_.define(permeability_factor(way) * mobility * drive);
}

// Liquid that presses against the surface runs off, ten times as easily as it crosses the half cell below.
Variable LiquidFlow::seepage_through(const Piece& facet) const {
    const Moisture::Site& surface = moisture_[facet.site];
    const double conductance = 10 * std::abs(maps_.at(network_.passage_to(facet), facet.site));
    return laws_.define((surface.capillary_pressure.value < 0 ? -conductance : 0) *
                        (surface.mobility * surface.capillary_pressure));
}

void LiquidFlow::update_facet(const Piece& facet) {
    Moisture::Transfers& transfers = moisture_.transfers();
    const SpeciesBoundary::Condition& condition = boundary_[facet.site];
    if (facet.is_interface || is_exposed(facet.site)) {
        transfers.seepage[facet.site] = seepage_through(facet);
    }
    if (const Index passage = network_.passage_to(facet); !facet.is_interface) {
        transfers.discharge[facet.site] =
            condition.has_unknown ? given_flux(network_.passages()[passage]) : transfers.liquid[passage];
    }
}

void LiquidFlow::update() {
    const PorousDomain& medium = *domain_.medium();
    const auto take_potential = [&](Index site) {
        potentials_[site] = laws_.define(moisture_[site].pressure - moisture_[site].capillary_pressure -
                                         liquid_density * dot(moisture_.setup().gravity, position(site)));
    };
    for (Index cell = 0; cell < medium.mesh().cells(); ++cell) {
        const Law* factor = medium.permeability_factors[cell];
        factors_[cell] = factor == nullptr ? Variable{1} : laws_.evaluate(*factor, domain_.porous_site(cell));
        take_potential(domain_.porous_site(cell));
    }
    for (const Piece& piece : domain_.pieces()) {
        if (boundary_[piece.site].has_value()) {
            take_potential(piece.site);
        }
    }
    for (Index passage = 0; passage < count(network_.passages()); ++passage) {
        if (domain_.is_porous(network_.passages()[passage].from)) {
            moisture_.transfers().liquid[passage] = flux_along(passage);
        }
    }
    for (const Piece& piece : domain_.pieces()) {
        if (piece.is_owned && piece.is_porous()) {
            update_facet(piece);
        }
    }
}

}  // namespace seamflow
