#include <numeric>
#include <random>

#include "seamflow/model/model.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

constexpr const char* everything_nonlinear = R"~(
fluid = { density = "1 + 0.1*p + 0.01*p^2", viscosity = "0.5*exp(0.1*p)" }
physics.gravity = [0.3, -1]
time = { end = 1, step = 1 }
[free_flow]
min = [0, 0]
max = [2, 1]
x = [{ to = 0.5, cells = 4, ratio = 0.5 }, { to = 1.5, cells = 6 }, { to = 2, cells = 3, ratio = 2 }]
y = [{ to = 1, cells = 8 }]
boundary = { xmin = { velocity = ["y", "0.1"] }, xmax = { pressure = "0.2*y" }, ymax = { symmetry = true } }
[porous]
boxes = [{ min = [0.5, 0], max = [1.5, 0.5] }]
permeability = { principal = [0.01, 0.1], angle = "30 + 20*x" }
boundary.ymin = { pressure = "x" }
)~";

class Jacobian : public CaseTest {
protected:
    enum class Kind { plain, turbulent, moist };

    /// J d against a central difference of the residuals along d, at a random state.
    void expect_exact(const Settings& settings) {
        SCOPED_TRACE(fmt::format("{}", fmt::join(settings, " ")));
        Case setup = load(case_file(everything_nonlinear), settings);
        const Model whole(setup, setup.release_meshes(), Communicator::self(), log);
        for (Index index = 0; index < whole.systems(); ++index) {
            expect_exact_for(whole.system(index), setup.turbulence    ? Kind::turbulent
                                                  : setup.evaporation ? Kind::moist
                                                                      : Kind::plain);
        }
    }

    /// The first two scalars stand for changes that follow from the others.
    static void settle_relays(const System& model, State& direction) {
        State product(direction.size());
        model.jacobian()->multiply(direction.data(), product.data());
        for (Index row = 0; row < count(direction); ++row) {
            if (is_scalar(model.numbering().kind(row)) && model.numbering().key(row) < 2 * keys_per_scalar) {
                direction[row] -= product[row];
            }
        }
    }

    static void expect_exact_for(System& model, Kind kind = Kind::plain) {
        const bool is_turbulent = kind == Kind::turbulent;
        std::mt19937 random(1);
        const auto random_state = [&](std::size_t size) {
            State state(size);
            std::ranges::generate(state, [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); });
            return state;
        };
        State centre = random_state(model.numbering().size());
        if (is_turbulent) {
            for (Index unknown = 0; unknown < count(centre); ++unknown) {
                centre[unknown] += is_scalar(model.numbering().kind(unknown)) ? 1.1 : 0;
            }
        }
        if (kind == Kind::moist) {
            const State initial = model.initial_state();
            for (Index unknown = 0; unknown < count(centre); ++unknown) {
                const bool is_small = is_scalar(model.numbering().kind(unknown)) && initial[unknown] < 0.1;
                centre[unknown] = initial[unknown] + (is_small ? 0.005 : 1) * centre[unknown];
            }
        }
        State direction = random_state(centre.size());
        const State history = random_state(3 * centre.size());
        const auto residuals_at = [&](double distance) {
            State state = centre;
            std::ranges::transform(centre, direction, state.begin(),
                                   [&](double value, double change) { return value + distance * change; });
            model.assemble(state, {0.5, 2, history}, Derivatives::renewed);
            return model.residuals();
        };
        if (is_turbulent) {
            residuals_at(0);
            settle_relays(model, direction);
        }
        const double step = kind == Kind::moist ? 2e-6 : 1e-7;  // a temperature has fewer digits to spare
        const std::vector<double> ahead = residuals_at(step);
        const std::vector<double> behind = residuals_at(-step);
        residuals_at(0);
        State product(centre.size());
        model.jacobian()->multiply(direction.data(), product.data());
        const SparseRows& matrix = model.jacobian()->matrix->entries();
        for (Index row = 0; row < count(centre); ++row) {
            const double size = std::accumulate(
                &matrix.values[matrix.begin(row)], matrix.values.data() + matrix.end(row),
                std::abs(ahead[row]), [](double sum, double entry) { return sum + std::abs(entry); });
            ASSERT_NEAR(product[row], (ahead[row] - behind[row]) / (2 * step), 1e-7 * size)
                << "row " << row << " of kind " << static_cast<int>(model.numbering().kind(row));
        }
    }
};

TEST_F(Jacobian, IsExactForEachSchemeAndConvection) {
    for (const std::string scheme : {"mpfa", "tpfa", "nltpfa"}) {
        for (const std::string convection : {"upwind", "central", "van_leer"}) {
            expect_exact({"porous.scheme=" + scheme, "free_flow.convection=" + convection});
        }
    }
}

TEST_F(Jacobian, IsExactOnAWarpedMesh) {
    for (const std::string convection : {"quadratic", "upwind", "central", "van_leer"}) {
        for (const std::string slip : {"{slip='beavers_joseph'}", "{symmetric=true}"}) {
            expect_exact({"geometry.warp=['x + 0.2*y', 'y + 0.1*sin(3*x)']",
                          "free_flow.convection=" + convection, "interface=" + slip});
        }
    }
}

TEST_F(Jacobian, IsExactWithAZoneOfDragOnAWarpedMesh) {
    expect_exact({"geometry.warp=['x + 0.2*y', 'y + 0.1*sin(3*x)']", "species.T={diffusivity=0.1}",
                  "free_flow.force=['x > 0.9 ? -(50 + 9*T + 80*speed)*vx : T', '-60*(2 + p)*vy + vx']"});
}

TEST_F(Jacobian, IsExactForEachSlipLaw) {
    for (const std::string slip : {"{slip='beavers_joseph'}", "{symmetric=true}", "{slip='no_slip'}"}) {
        expect_exact({"interface=" + slip});
    }
}

TEST_F(Jacobian, IsExactWithForchheimerOnGridsThatDoNotMatch) {
    for (const std::string scheme : {"mpfa", "tpfa", "nltpfa"}) {
        expect_exact({"porous.scheme=" + scheme, "porous.forchheimer=0.5", "interface.slip=beavers_joseph",
                      "porous.boxes=[{min=[0.3, -0.5], max=[1.7, 0], cells=[3, 2]}]"});
    }
}

TEST_F(Jacobian, IsExactWithSeveralCellsUnderAFace) {
    for (const std::string scheme :
         {"porous.scheme=mpfa", "porous.scheme=tpfa", "free_flow.scheme=collocated"}) {
        expect_exact({scheme, "porous.permeability_factor='2 + sin(p)'",
                      "porous.boundary.xmin={pressure=0.3}",
                      "porous.boxes=[{min=[0.3, -0.5], max=[1.7, 0], cells=[23, 2]}]"});
    }
}

TEST_F(Jacobian, IsExactWithLawsOfTheStateEverywhere) {
    const Settings laws{
        "species.T={diffusivity=0.1, convection='van_leer', source='a*T*speed', porous_source='vx*cake'}",
        "species.T.decay=0.3",
        "species.T.injected=a",
        "species.T.boundary={xmin.value='1 + 0.1*p*a', ymin.flux='T^2 + vx', xmax.rejection='0.5 + 0.1*T'}",
        "species.T.porous_boundary.ymin={flux='T*a'}",
        "species.a={diffusivity=0.2, source='-a*T', porous_source='-a^2', boundary.xmin={flux=1}}",
        "species.a.porous_boundary.ymin={rejection=0.9}",
        "species.cake={mobile=false, porous_source='speed*a'}",
        "species.follower={diffusivity=0.1, convection='van_leer', source='follower^2*T'}",
        "free_flow.force=['T*vy', 'p']",
        "free_flow.mass_source='T*p'",
        "porous.mass_source='a + vy'",
        "porous.forchheimer=0.5",
        "porous.permeability_factor='1/(2 + cake + 0.1*speed)'",
        "porous.boundary.ymin={pressure='T + vy'}",
        "free_flow.boundary={xmin.velocity=['p + T', 'a'], xmax.pressure='vx^2 + a', ymax.flow_rate=0.3}"};
    for (const std::string scheme : {"mpfa", "tpfa", "nltpfa"}) {
        for (const std::string inertia : {"", ", boussinesq_density=1"}) {
            Settings settings = laws;
            settings.insert(settings.end(),
                            {"porous.scheme=" + scheme,
                             "fluid={density='2 + 0.1*p - 0.3*T', viscosity='exp(0.2*T + x)*(1 + speed)'" +
                                 inertia + "}"});
            expect_exact(settings);
            settings.emplace_back("geometry.warp=['x + 0.2*y', 'y + 0.1*sin(3*x)']");
            expect_exact(settings);
        }
    }
}

TEST_F(Jacobian, IsExactWhereThePressureKeepsItsBound) {
    Case setup = load(case_file(R"(fluid = { density = 1, viscosity = 1 }
[porous]
scheme = "nltpfa"
boxes = [{ min = [0, 0], max = [1, 1], cells = [5, 5] }]
permeability = { principal = [1, 0.05], angle = 30 }
boundary = { xmin.pressure = "y - 2", ymax.flux = -1 })"));
    const Model whole(setup, setup.release_meshes(), Communicator::self(), log);
    expect_exact_for(whole.system(0));
}

TEST_F(Jacobian, IsExactWithTurbulence) {
    for (const std::string scheme : {"staggered", "collocated"}) {
        expect_exact({"fluid={density=1, viscosity=1e-3}", "turbulence.model=sst", "interface.roughness=0.02",
                      "free_flow.scheme=" + scheme});
    }
}

TEST_F(Jacobian, IsExactWithEvaporation) {
    for (const std::string scheme : {"staggered", "collocated"}) {
        expect_exact({"fluid={model='air'}", "free_flow.scheme=" + scheme,
                      "porous.retention={alpha=0.001, n=2.5, residual=0.1}",
                      "porous.permeability_factor=1/(1 + salt_solid)",
                      "species={salt={phase='water', diffusivity=0.1, initial=2, solubility=2.2}}",
                      "species.gas.diffusivity=0.1",
                      "evaporation={humidity=0.5, saturation=0.5, convection='upwind', radiation='300 - T'}",
                      "evaporation.activity=1 - 0.1*salt",
                      "evaporation.porous_boundary.ymin={water_pressure=-1000, heat_flux='T - 290'}"});
    }
}

TEST_F(Jacobian, IsExactInThreeDimensions) {
    expect_exact({"physics.gravity=[0, -1, 0.2]",
                  "free_flow={min=[0,0,0], max=[1,1,1], cells=[4,4,4], convection='van_leer', "
                  "periodic=['z'], boundary={xmax={pressure=0}}}",
                  "porous={boxes=[{min=[0,0,0], max=[0.5,0.5,1]}], forchheimer=0.3, "
                  "permeability={principal=[0.01,0.1,0.03], angles=[10,20,30]}}"});
}

}  // namespace

}  // namespace seamflow
