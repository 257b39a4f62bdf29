package cli

import (
	"context"
	"crypto/sha256"
	"log/slog"
	"os"
	"slices"
	"time"

	"github.com/minsum/minsum/server"
)

// renewalPoll is how often the files are read. Notifications would miss a link
// that is swapped further up the path, which is how Kubernetes renews a secret.
const renewalPoll = time.Second

// credentialFiles are files that make sense only together, and so are read together.
type credentialFiles struct {
	paths        []string
	read         func(*server.Renewal) error
	loaded, seen [sha256.Size]byte // their digest when they were last read, and at the last look
}

func (f *serveFlags) credentialFiles() []*credentialFiles {
	var watched []*credentialFiles
	watch := func(read func(*server.Renewal) error, paths ...string) {
		c := &credentialFiles{paths: slices.DeleteFunc(paths, func(path string) bool { return path == "" }), read: read}
		if len(c.paths) > 0 && !slices.ContainsFunc(c.paths, isSpecial) {
			c.loaded = c.digest()
			watched = append(watched, c)
		}
	}
	watch(func(r *server.Renewal) (err error) { r.Tokens, err = readTokens(f.tokenFile); return err }, f.tokenFile)
	watch(func(r *server.Renewal) (err error) { r.TLS, err = f.readTLS(); return err }, f.pem.cert, f.pem.key, f.pem.authorities)
	watch(func(r *server.Renewal) (err error) { r.NATSTLS, err = f.jobs.readTLS(); return err }, f.jobs.pem.cert, f.jobs.pem.key, f.jobs.pem.authorities)
	return watched
}

// isSpecial reports whether a path is a pipe or the like, which can be read only once.
func isSpecial(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

func (c *credentialFiles) digest() [sha256.Size]byte {
	var all []byte
	for _, path := range c.paths {
		content, _ := os.ReadFile(path) // read reports the error
		all = append(append(all, content...), 0)
	}
	return sha256.Sum256(all)
}

// changed reports a change once it has lasted from one look to the next, since
// the first half of a token would be a token too.
func (c *credentialFiles) changed() bool {
	before := c.seen
	if c.seen = c.digest(); c.seen != before || c.seen == c.loaded {
		return false
	}
	c.loaded = c.seen
	return true
}

// renewals sends the credentials in files whenever these change, until ctx ends.
func renewals(ctx context.Context, watched []*credentialFiles, logger *slog.Logger) <-chan server.Renewal {
	renewed := make(chan server.Renewal)
	for _, files := range watched {
		go func() {
			for ticks := time.Tick(renewalPoll); ctx.Err() == nil; <-ticks {
				if !files.changed() {
					continue
				}
				var renewal server.Renewal
				if err := files.read(&renewal); err != nil {
					logger.Error("changed credentials cannot be used, so the old ones stay in force", "error", err)
					continue
				}
				select {
				case renewed <- renewal:
					logger.Info("read credentials again", "files", files.paths)
				case <-ctx.Done():
				}
			}
		}()
	}
	return renewed
}
