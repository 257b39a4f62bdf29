package admission

const (
	// reserveShare says that an eighth of a pool is kept for small work,
	// and smallShare that work is small up to half of that.
	reserveShare, smallShare = 8, 16
	// inboxShare says that a sixth of the memory is for requests that are not yet decoded.
	inboxShare = 6
)

// A pool is memory of which large work cannot take the last part.
type pool struct {
	size, used int
	large      int // of used
}

func (p *pool) reserve() int { return p.size / reserveShare }

// most returns what one piece of work can ever have.
func (p *pool) most() int { return p.size - p.reserve() }

func (p *pool) isSmall(bytes int) bool { return bytes <= p.size/smallShare }

// fits reports whether some work may go from one size to another. While another
// has priority, only small work may, and only within the reserve.
func (p *pool) fits(from, to int, yielding bool) bool {
	after := *p
	after.move(from, to)
	if yielding {
		return p.isSmall(to) && after.used <= p.size && after.used-after.large <= p.reserve()
	}
	return after.used <= p.size && after.large <= p.most()
}

func (p *pool) move(from, to int) {
	p.used += to - from
	if !p.isSmall(from) {
		p.large -= from
	}
	if !p.isSmall(to) {
		p.large += to
	}
}
