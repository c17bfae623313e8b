package xlsx_test

import (
	"fmt"
	"log"

	"github.com/xuri/excelize/v2"

	"github.com/semg-go/semg/dataset"
	_ "github.com/semg-go/semg/dataset/xlsx"
)

func Example() {
	book := excelize.NewFile()
	for i, row := range [][]any{{"Time (s)", "Biceps (mV)"}, {0, 0.25}, {0.001, -0.5}, {0.002, 0.125}} {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			log.Fatal(err)
		}
	}
	file, err := book.WriteToBuffer()
	if err != nil {
		log.Fatal(err)
	}

	rec, err := dataset.Read(file, dataset.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rec.Format, rec.Names(), rec.Signal.Rate, rec.Signal.Data)
	// Output: Excel workbook [Biceps] 1000 [0.25 -0.5 0.125]
}
