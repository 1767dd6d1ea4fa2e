package accounts

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"
)

// cost is the work of one Argon2id hash. Each hash records its own, so that it can be raised later.
type cost struct {
	memoryKiB, passes uint32
	threads           uint8
}

// currentCost is one of the settings that OWASP recommends.
var currentCost = cost{memoryKiB: 19 << 10, passes: 2, threads: 1}

const costFormat = "m=%d,t=%d,p=%d"

// hash gives the PHC string of a password. NFKC makes it the same from every keyboard.
func (c cost) hash(password string, salt []byte) string {
	key := argon2.IDKey(norm.NFKC.Bytes([]byte(password)), salt, c.passes, c.memoryKiB, c.threads, 32)
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf("$argon2id$v=%d$"+costFormat+"$%s$%s", argon2.Version, c.memoryKiB, c.passes, c.threads, encode(salt), encode(key))
}

func hashPassword(password string) string {
	salt := make([]byte, 16)
	rand.Read(salt)
	return currentCost.hash(password, salt)
}

// passwordMatches takes as long when there is no hash, so that time does not tell which names exist.
func passwordMatches(password, hash string) bool {
	c, salt, ok := settingsOf(hash)
	if !ok {
		hashPassword(password)
		return false
	}
	return subtle.ConstantTimeCompare([]byte(c.hash(password, salt)), []byte(hash)) == 1
}

func settingsOf(hash string) (c cost, salt []byte, ok bool) {
	fields := strings.Split(hash, "$")
	if len(fields) != 6 {
		return c, nil, false
	}
	_, costErr := fmt.Sscanf(fields[3], costFormat, &c.memoryKiB, &c.passes, &c.threads)
	salt, saltErr := base64.RawStdEncoding.DecodeString(fields[4])
	return c, salt, costErr == nil && saltErr == nil && c.isSound()
}

// isSound is false for the cost of a damaged hash, with which Argon2 would panic or never end.
func (c cost) isSound() bool {
	return c.passes >= 1 && c.passes <= 64 && c.threads >= 1 && c.memoryKiB <= 1<<20
}
