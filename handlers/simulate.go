package handlers

import (
	"cmp"
	"context"
	"net/http"
	"net/url"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/editor/screen"
	"rolewright/internal/simulation/replay"
	"rolewright/internal/simulation/scenario"
	"rolewright/internal/storage/workspace"
	"rolewright/views/editor/simulate"
)

func simulatorMemo(query url.Values) *workspace.Memo[*scenario.Simulator] {
	return workspace.NewMemo(func(ctx context.Context, snapshot *workspace.Snapshot) (*scenario.Simulator, error) {
		sc := screen.New(snapshot, query)
		if sc.Policy == nil {
			m, err := sc.Model(ctx)
			return scenario.ForModel(m), err
		}
		d, err := sc.Derivation(ctx)
		if err != nil {
			return nil, err
		}
		return scenario.ForPolicy(sc.Evaluator, d), nil
	}).Weighed((*scenario.Simulator).Footprint)
}

// simulators says, by whether the full hierarchy is shown, where a revision keeps its simulator.
var simulators = map[bool]*workspace.Memo[*scenario.Simulator]{false: simulatorMemo(nil), true: simulatorMemo(url.Values{"full": {"1"}})}

// simulate replays the query's script, or else its saved scenario, and calls use.
func (s *Server) simulate(ctx context.Context, sc *screen.Screen, use func(context.Context, *simulate.Simulation) error) error {
	saved, err := s.store.Scenarios(ctx, sc.ID)
	if err != nil {
		return err
	}
	sim := &simulate.Simulation{Screen: sc, Saved: saved, Opened: scenarioNamed(saved, sc.Query.Get("scenario"))}
	// This claims the memory for matrices, which a simulator that is known already would not.
	if _, err := sc.Model(ctx); err != nil {
		return err
	}
	simulator, err := simulators[sc.Full()].Get(ctx, sc.Snapshot)
	if err != nil {
		return err
	}
	sim.Frame, err = replay.RunTo(ctx, simulator, cmp.Or(sc.Query.Get("script"), sim.Opened.Script), sc.Query.Int("step", 0))
	if err != nil {
		return err
	}
	if name := sc.Query.Get("scenario"); name != sim.Opened.Name && sim.Text == "" {
		sim.Mistakes = diag.List{diag.New("no-scenario", "the project has no scenario “%s”", name)}
	}
	sim.Forms = sim.Frame.Forms(url.Values(sc.Query))
	return use(ctx, sim)
}

func (s *Server) showSimulation(c echo.Context, sc *screen.Screen) (view templ.Component, err error) {
	err = s.simulate(contextOf(c), sc, func(_ context.Context, sim *simulate.Simulation) error {
		asked, watched, rows := sim.Forms.Access.Answer, sim.Forms.Watch.Value, 6
		if sc.Query.On("present") {
			asked, rows = nil, 3
		}
		sim.ObjectDiagram, sim.Matrices = sim.Frame.ObjectDiagram(watched, sc.Query["around"]), sim.Frame.Matrices(asked, watched, rows)
		if breach := diag.From(sim.CheckInvariant()); breach != nil {
			sim.Breach = breach[0]
		}
		sim.FileName = fileName(cmp.Or(sim.Opened.Name, sc.Name)) + ".scenario"
		view = simulate.View(sim)
		return nil
	})
	return view, err
}

// scriptAt is a script, and the step of it to show.
type scriptAt struct {
	Script string `json:"script"`
	Step   int    `json:"step"`
}

func (s *Server) changeScript(c echo.Context, sc *screen.Screen) error {
	var change simulate.SimulationChange
	if err := readJSON(c, &change); err != nil {
		return err
	}
	var next scriptAt
	err := s.simulate(contextOf(c), sc, func(ctx context.Context, sim *simulate.Simulation) (err error) {
		next, err = changedScript(ctx, sim, change)
		return err
	})
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, next)
}

func changedScript(ctx context.Context, sim *simulate.Simulation, change simulate.SimulationChange) (next scriptAt, err error) {
	var statement scenario.Statement
	switch form := sim.Forms.Session; {
	case change.Remove != nil:
		next.Script, next.Step, err = sim.Remove(*change.Remove)
		return next, err
	case change.Tour && form != nil:
		next.Script, err = replay.GuidedScenario(ctx, sim.Simulator, form.User.Value, form.Roles)
		return next, err
	case change.Statement != "":
		statement, err = replay.ParseOne(change.Statement)
	default:
		statement, err = sim.Forms.Statement(change.Form)
	}
	if err != nil {
		return next, err
	}
	script, entry, err := sim.Insert(ctx, statement)
	return scriptAt{script, entry.Last}, err
}

// suggestOperands completes ?q= for the field ?part=, from the names that exist at the query's step.
func (s *Server) suggestOperands(c echo.Context, sc *screen.Screen) error {
	names := []string{}
	err := s.simulate(contextOf(c), sc, func(_ context.Context, sim *simulate.Simulation) error {
		if field := sim.Forms.Field(c.QueryParam("part")); field != nil {
			names = append(names, field.Matching(c.QueryParam("q"))...)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, map[string][]string{"names": names})
}
