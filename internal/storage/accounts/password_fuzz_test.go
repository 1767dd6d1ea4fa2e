package accounts

import "testing"

// FuzzPasswordHash checks that a damaged hash lets nobody in, and brings nothing down.
func FuzzPasswordHash(f *testing.F) {
	whole := cost{memoryKiB: 8, passes: 1, threads: 1}.hash("secret", []byte("salt"))
	f.Add(whole)
	f.Add("$$$m=0,t=0,p=0$$")
	f.Add("$$$m=4294967295,t=1,p=1$$")
	f.Fuzz(func(t *testing.T, hash string) {
		c, _, ok := settingsOf(hash)
		// A real cost is too slow to fuzz with.
		if !ok || c.memoryKiB > 64 && c.memoryKiB < 1<<22 || c.passes > 4 && c.passes < 1<<10 {
			return
		}
		if c.memoryKiB > 64 || c.passes > 4 {
			t.Fatalf("%+v is taken, and would never end", c)
		}
		if passwordMatches("wrong", hash) || hash == whole && !passwordMatches("secret", hash) {
			t.Fatal("the wrong answer")
		}
	})
}
