package names

import "strconv"

// Set hands out names that differ from each other.
type Set struct {
	taken map[string]int // for each name, the last suffix tried on it
}

// Claim returns name if it is still free, and otherwise name_2, name_3, ….
func (s *Set) Claim(name string) string {
	if s.taken == nil {
		s.taken = make(map[string]int)
	}
	free := name
	for s.taken[free] != 0 {
		s.taken[name]++
		free = name + "_" + strconv.Itoa(s.taken[name])
	}
	s.taken[free] = 1
	return free
}

// ClaimAll returns a distinct name for each of a list. The first holder of a
// name that repair leaves alone keeps it; the others get repaired names.
func (s *Set) ClaimAll(list []string, repair func(name string) string) []string {
	claimed := make([]string, len(list))
	for i, name := range list {
		if s.taken[name] == 0 && repair(name) == name {
			claimed[i] = s.Claim(name)
		}
	}
	for i, name := range list {
		if claimed[i] == "" {
			claimed[i] = s.Claim(repair(name))
		}
	}
	return claimed
}
