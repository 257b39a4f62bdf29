// Package memory lets work that grows beyond the size of its input claim memory from
// whoever runs it. Without an [Account] in the context, every claim is granted.
package memory

import (
	"context"
	"sync"
)

// An Account is the memory of one piece of work. It is safe for concurrent use.
type Account interface {
	// Need waits for memory that the work cannot do without. If it reports false, ctx has ended.
	Need(ctx context.Context, bytes int) bool
	// Want takes memory only if there is plenty.
	Want(bytes int) bool
	// Return gives memory back.
	Return(bytes int)
	// Held returns all that the work has.
	Held() int
}

// grain is the step in which claims grow. Less than that is free.
const grain = 256 << 10

// A scope holds claims that end together.
type scope struct {
	account  Account
	optional bool

	mu     sync.Mutex
	claims map[string]*Claim
}

type scopeKey struct{}

func scopeOf(ctx context.Context) *scope {
	s, _ := ctx.Value(scopeKey{}).(*scope)
	return s
}

// With returns a context whose claims go to an account, and last as long as that does.
func With(ctx context.Context, account Account) context.Context {
	return context.WithValue(ctx, scopeKey{}, &scope{account: account})
}

// Scope returns a context whose claims last until release. Optional ones are for work whose
// result may depend on the machine: they never wait, and a refusal does not end the work.
func Scope(ctx context.Context, optional bool) (_ context.Context, release func()) {
	outer := scopeOf(ctx)
	if outer == nil {
		return ctx, func() {}
	}
	s := &scope{account: outer.account, optional: optional || outer.optional}
	return context.WithValue(ctx, scopeKey{}, s), func() {
		for _, c := range s.claims {
			if c.held > 0 {
				s.account.Return(c.held)
			}
		}
	}
}

// A Claim is the most memory that one purpose has needed in a scope. It serves one goroutine at a time.
type Claim struct {
	ctx   context.Context
	scope *scope
	held  int
}

// For returns the claim of the context's scope for a purpose.
func For(ctx context.Context, purpose string) *Claim {
	s := scopeOf(ctx)
	if s == nil {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.claims == nil {
		s.claims = map[string]*Claim{}
	}
	if s.claims[purpose] == nil {
		s.claims[purpose] = &Claim{ctx: ctx, scope: s}
	}
	return s.claims[purpose]
}

// Hold reports whether the purpose may take so many bytes in all. If not, the caller does
// what it would at a fixed cap. Unless the claim is optional, the work has then been ended.
func (c *Claim) Hold(bytes int) bool {
	return c == nil || bytes < c.held+grain || c.grow(bytes/grain*grain-c.held)
}

func (c *Claim) grow(bytes int) bool {
	s := c.scope
	if s.optional && !s.account.Want(bytes) || !s.optional && !s.account.Need(c.ctx, bytes) {
		return false
	}
	c.held += bytes
	return true
}

// Copies returns how many of up to n more searches there is memory for, and claims it. Each
// is taken to need a third of what the work holds, which is a model and two searches.
func Copies(ctx context.Context, n int) int {
	c := For(ctx, "copies")
	if c == nil {
		return n
	}
	for each := c.scope.account.Held() / 3; n > 0 && !c.Hold(n*each); {
		n /= 2
	}
	return n
}
