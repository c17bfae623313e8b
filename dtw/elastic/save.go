package elastic

import (
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/internal/deferred"
	"github.com/semg-go/semg/store"
)

type (
	savedMSM struct {
		Cost       float64        `store:"cost"`
		Constraint dtw.Constraint `store:"constraint"`
	}
	savedTWE struct {
		Stiffness  float64        `store:"stiffness"`
		Penalty    float64        `store:"penalty"`
		Constraint dtw.Constraint `store:"constraint"`
	}
	savedERP struct {
		Gap        float64        `store:"gap"`
		Constraint dtw.Constraint `store:"constraint"`
	}
	savedCount struct {
		Epsilon    float64        `store:"epsilon"`
		Constraint dtw.Constraint `store:"constraint"`
	}
)

type kinds struct{}

func init() { deferred.Add(kinds{}) }

func (kinds) RegisterKinds() {
	store.Register("elastic.msm", func(m MSM) (savedMSM, error) { return savedMSM(m), m.Validate() },
		func(s savedMSM) (MSM, error) { return MSM(s), MSM(s).Validate() })
	store.Register("elastic.twe", func(m TWE) (savedTWE, error) { return savedTWE(m), m.Validate() },
		func(s savedTWE) (TWE, error) { return TWE(s), TWE(s).Validate() })
	store.Register("elastic.erp", func(m ERP) (savedERP, error) { return savedERP(m), m.Validate() },
		func(s savedERP) (ERP, error) { return ERP(s), ERP(s).Validate() })
	store.Register("elastic.lcss", func(m LCSS) (savedCount, error) { return savedCount(m), m.Validate() },
		func(s savedCount) (LCSS, error) { return LCSS(s), LCSS(s).Validate() })
	store.Register("elastic.edr", func(m EDR) (savedCount, error) { return savedCount(m), m.Validate() },
		func(s savedCount) (EDR, error) { return EDR(s), EDR(s).Validate() })
}
