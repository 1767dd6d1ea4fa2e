package handlers

import (
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/formats"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/policy/policyfile"
	"rolewright/internal/formats/policy/restate"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/workspace"
	"rolewright/views/transfer"
)

// downloadPolicy gives the policy in a format of convert. An export that has warnings needs ?anyway.
func (s *Server) downloadPolicy(c echo.Context) error {
	target, err := formats.PolicyOutputs().Find(c.Param("format"))
	if err != nil {
		return &refusal{status: http.StatusNotFound, causes: diag.From(err)}
	}
	if querySwitch(c, "keep-names") {
		target, err = target.WithNamesKept()
		if err != nil {
			return err
		}
	}
	snapshot, err := s.policySnapshot(c)
	if err != nil {
		return err
	}
	if err := snapshot.EnterLong(contextOf(c)); err != nil {
		return err
	}
	if !isPolicyFile(target) {
		least, most := restate.Memory(snapshot.Policy)
		if err := capacity.Claim(contextOf(c), exportPurpose{}, capacity.Need{Least: least, Most: most}); err != nil {
			return err
		}
	}
	export, err := target.Export(snapshot.Evaluator)
	if err != nil {
		return err
	}
	if len(export.Warnings) > 0 && !querySwitch(c, "anyway") {
		return showExportWarnings(c, snapshot, target, export)
	}
	offerDownload(c, snapshot.Policy.Name, target.Extension, target.MediaType)
	if target.Folder {
		return export.WriteZip(c.Response())
	}
	return export.Parts[0].Write(c.Response())
}

type exportPurpose struct{}

// isPolicyFile reports whether the target holds a policy as it is, with nothing written out.
func isPolicyFile(target codec.PolicyOutput) bool {
	return slices.ContainsFunc(policyfile.Format.PolicyOutputs, func(own codec.PolicyOutput) bool { return own.Name == target.Name })
}

func showExportWarnings(c echo.Context, snapshot *workspace.Snapshot, target codec.PolicyOutput, export *codec.Export) error {
	if !wantsPage(c) {
		hint := diag.New("export-warnings", "this export has warnings: add ?anyway to the address to download it")
		return &refusal{status: http.StatusConflict, causes: append(diag.List{hint}, export.Warnings...)}
	}
	return render(c, http.StatusOK, transfer.DownloadPage(transfer.Download{
		Project: snapshot.Policy.Name, ProjectPath: projectPath(snapshot.ID), Revision: snapshot.Revision,
		Format: target.Name, FormatTitle: target.Title, KeepNames: querySwitch(c, "keep-names"), Warnings: export.Warnings,
	}))
}
