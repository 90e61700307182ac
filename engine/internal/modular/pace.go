package modular

import (
	"github.com/lpgb/lpgb/internal/par"
)

// A pace says how hard to try for the basis at the end of a degree that is not the last. A stopped run and a
// checkpoint have only what has been recovered, but those bases may have far longer coefficients than the last.
// So a serious try waits until the first image has cost four times as much as at the one before, and
// may take four times as many images.
type pace struct {
	pool      *par.Pool
	recovery  int64 // the work that has not gone into the first image
	mark, due int64
	images    int
}

// cheapWork is the work, some tens of milliseconds, up to which every try is serious.
const cheapWork = 20_000_000

func newPace(pool *par.Pool) *pace { return &pace{pool: pool, recovery: pool.Spent(), images: 16} }

// allowance returns how many more images the next try may make.
func (p *pace) allowance() int {
	p.mark = p.pool.Spent()
	if work := p.mark - p.recovery; p.mark < cheapWork || work >= p.due {
		p.due = 4 * work
		return p.images
	}
	return 0
}

// note is told how a try went.
func (p *pace) note(allowed, used int, recovered bool) {
	p.recovery += p.pool.Spent() - p.mark
	switch {
	case recovered:
		p.images = max(16, 4*used)
	case allowed > 0 && p.mark >= cheapWork:
		p.images = 4 * min(p.images, 1<<30)
	}
}
