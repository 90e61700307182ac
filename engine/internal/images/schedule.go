package images

import "github.com/lpgb/lpgb/internal/par"

// A schedule says how hard to try for the basis at the end of a degree that is not the last. A stopped run and a
// checkpoint have only what has been recovered, but those bases may have far longer coefficients than the last.
// So a try waits until the first image has cost four times as much as at the one before, and
// may take four times as many images.
type schedule struct {
	first, others *par.Pool // of the first image, and of the tries
	due           int64
	images        int
}

// cheapWork is the work, some milliseconds, up to which each degree gets a try.
const cheapWork = 5_000_000

func newSchedule(first, others *par.Pool) *schedule {
	return &schedule{first: first, others: others, images: 16}
}

func (p *schedule) cheap() bool { return p.first.Spent()+p.others.Spent() < cheapWork }

// allowance returns how many more images the next try may make.
func (p *schedule) allowance() int {
	if work := p.first.Spent(); p.cheap() || work >= p.due {
		p.due = 4 * work
		return p.images
	}
	return 0
}

// note is told how a try went.
func (p *schedule) note(used int, recovered bool) {
	switch {
	case recovered:
		p.images = max(16, 4*used)
	case !p.cheap():
		p.images = 4 * min(p.images, 1<<30)
	}
}
