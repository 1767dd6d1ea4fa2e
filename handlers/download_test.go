package handlers_test

import (
	"archive/zip"
	"io/fs"
	"net/http"
	"strings"
	"testing"

	"rolewright/internal/formats"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func TestEachPolicyFormatDownloads(t *testing.T) {
	t.Parallel()
	server := servertest.Start(t)
	policy := policytest.Finance()
	policy.Name = `=cmd|"<b>pay</b>"`
	client, path := server.Client(t), "/projects/"+server.CreatePolicy(policy)+"/download/"
	inside := map[string]string{"casbin": "model.conf policy.csv", "cedar": "policies.cedar entities.json"}
	for _, target := range formats.PolicyOutputs() {
		if !target.Takes(policy) {
			continue
		}
		got := client.Get(path + target.Name + "?anyway").Want(http.StatusOK)
		if name := got.Header.Get("Content-Disposition"); name != "attachment; filename=cmd-b-pay-b."+target.Extension {
			t.Errorf("%s is offered as %s", target.Name, name)
		}
		if target.Extension != "zip" && target.Extension != "xlsx" {
			got.Want(http.StatusOK, "chief-accountant")
			continue
		}
		archive, err := zip.NewReader(strings.NewReader(got.Body), int64(len(got.Body)))
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, file := range archive.File {
			names = append(names, file.Name)
		}
		if target.Folder && strings.Join(names, " ") != inside[target.Name] {
			t.Errorf("%s holds %v", target.Name, names)
		}
	}
	client.Get(path + "yaml").Want(http.StatusOK)
	client.Get(path+"postgres").Want(http.StatusConflict, "?anyway", "approve")
	client.Get(path+"word").Want(http.StatusNotFound, "casbin")
	client.Get("/projects/"+server.CreateModel("m", "oohru 1")+"/download/yaml").Want(http.StatusConflict, "holds a model")
}

func TestManifestsAreOfferedOnlyForKubernetesNames(t *testing.T) {
	t.Parallel()
	server := servertest.Start(t)
	cluster, err := formats.Read([]formats.File{{Data: policytest.Cluster(2, 8)}}, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	cluster.Policy.Name = "Cluster"
	const download = "/download/kubernetes"
	client, suited, other := server.Client(t), "/projects/"+server.CreatePolicy(cluster.Policy), "/projects/"+server.CreatePolicy(policytest.Finance())
	client.Get(suited).Want(http.StatusOK, download)
	client.Get(suited+download).Want(http.StatusOK, "kind: RoleBinding")
	if strings.Contains(client.Get(other).Want(http.StatusOK).Body, download) {
		t.Error("manifests are offered for any policy")
	}
	client.Get(other+download).Want(http.StatusUnprocessableEntity, "pods@shop")
}

func TestACasbinDownloadKeepsTheNamesOnRequest(t *testing.T) {
	t.Parallel()
	server := servertest.Start(t)
	client, project := server.Client(t), "/projects/"+server.CreatePolicy(policytest.Finance())
	client.Get(project).Want(http.StatusOK, project+"/download/casbin?keep-names=1")
	client.Get(project+"/download/cedar?keep-names").Want(http.StatusUnprocessableEntity, "no option to keep the names")
	got := client.Get(project + "/download/casbin?keep-names&anyway").Want(http.StatusOK)
	archive, err := zip.NewReader(strings.NewReader(got.Body), int64(len(got.Body)))
	if err != nil {
		t.Fatal(err)
	}
	if rules, err := fs.ReadFile(archive, "policy.csv"); err != nil || !strings.Contains(string(rules), "g, chief-accountant, accountant\n") {
		t.Errorf("got %s, %v", rules, err)
	}
}
