package regress

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/parallel"
)

// Score is how well one output was predicted, or several together.
type Score struct {
	// R2 is 1 less the squared error over the variance of the truth. Of a constant
	// truth it is 1 if the predictions are exact, and otherwise 0.
	R2          float64
	RMSE        float64 // root of the mean squared error
	NRMSE       float64 // RMSE over the range of the truth; 0 if that is constant
	MAE         float64 // mean absolute error
	Correlation float64 // Pearson's; 0 if either side is constant
}

// Scores is how well all the outputs were predicted.
type Scores struct {
	// Score is over all outputs. R2 weights each by the variance of its truth, as
	// scikit-learn's "variance_weighted" does. RMSE and MAE are over all values. NRMSE
	// and Correlation are means over the outputs whose truth varies.
	Score
	Outputs []Score // of each alone
}

// Compare scores each row of predicted against the truth at the same index.
func Compare(truth, predicted [][]float64) (Scores, error) {
	if err := cmp.Or(validateTargets(truth, "the truth"), validateTargets(predicted, "the predictions")); err != nil {
		return Scores{}, err
	}
	if len(truth) != len(predicted) || len(truth[0]) != len(predicted[0]) {
		return Scores{}, fmt.Errorf("%w: %d predictions of %d outputs for %d targets of %d",
			emg.ErrLength, len(predicted), len(predicted[0]), len(truth), len(truth[0]))
	}
	var s Scores
	var variance, unexplained, varying, constantR2 float64
	n, outputs := float64(len(truth)), float64(len(truth[0]))
	mean, deviation := numeric.ColumnMoments(truth)
	predictedMean, predictedDeviation := numeric.ColumnMoments(predicted)
	for k := range mean {
		var one Score
		var squared, covariance float64
		low, high := truth[0][k], truth[0][k]
		for i, y := range truth {
			miss := predicted[i][k] - y[k]
			squared, one.MAE = squared+miss*miss/n, one.MAE+math.Abs(miss)/n
			covariance += (y[k] - mean[k]) * (predicted[i][k] - predictedMean[k]) / n
			low, high = min(low, y[k]), max(high, y[k])
		}
		one.RMSE = math.Sqrt(squared)
		if v := deviation[k] * deviation[k]; v > 0 {
			one.R2, one.NRMSE = 1-squared/v, one.RMSE/(high-low)
			if predictedDeviation[k] > 0 {
				one.Correlation = max(-1, min(1, covariance/deviation[k]/predictedDeviation[k]))
			}
			variance, unexplained, varying = variance+v, unexplained+squared, varying+1
		} else if one.RMSE <= 1e-12*math.Abs(mean[k]) { // exact but for rounding
			one.R2, constantR2 = 1, constantR2+1/outputs
		}
		s.RMSE, s.MAE = s.RMSE+squared/outputs, s.MAE+one.MAE/outputs
		s.NRMSE, s.Correlation = s.NRMSE+one.NRMSE, s.Correlation+one.Correlation
		s.Outputs = append(s.Outputs, one)
	}
	if s.RMSE, s.R2 = math.Sqrt(s.RMSE), constantR2; varying > 0 {
		s.R2, s.NRMSE, s.Correlation = 1-unexplained/variance, s.NRMSE/varying, s.Correlation/varying
	}
	return s, nil
}

// Evaluate scores a model's predictions for a set, on all cores.
func Evaluate(ctx context.Context, model Regressor, set Set) (Scores, error) {
	if err := set.Validate(); err != nil {
		return Scores{}, err
	}
	if model == nil {
		return Scores{}, errNoRegressor
	}
	predicted := make([][]float64, set.Len())
	err := parallel.For(ctx, set.Len(), parallel.Workers(set.Len()), nil, func(_, i int) (err error) {
		if predicted[i], err = model.Predict(nil, set.Vectors[i]); err != nil {
			return fmt.Errorf("vector %d: %w", i, err)
		}
		return nil
	})
	if err != nil {
		return Scores{}, err
	}
	return Compare(set.Targets, predicted)
}
