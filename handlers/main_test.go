package handlers_test

import (
	"testing"

	"rolewright/internal/browsertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }
