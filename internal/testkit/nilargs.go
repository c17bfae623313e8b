package testkit

import (
	"context"
	"reflect"
	"runtime"
	"testing"
)

// EachNil calls a function with sound arguments, and then with nil in place of each
// function, pointer or interface among them but a context. The test fails unless the
// first call succeeds and each other gives an error, or zero values if the function
// returns no error.
func EachNil(tb testing.TB, function any, sound ...any) {
	tb.Helper()
	f := reflect.ValueOf(function)
	name := runtime.FuncForPC(f.Pointer()).Name()
	for omit := -1; omit < len(sound); omit++ {
		args := make([]reflect.Value, len(sound))
		for i, arg := range sound {
			args[i] = reflect.ValueOf(arg)
		}
		if omit >= 0 {
			t := f.Type().In(omit)
			if k := t.Kind(); k != reflect.Func && k != reflect.Pointer && k != reflect.Interface || t == reflect.TypeFor[context.Context]() {
				continue
			}
			args[omit] = reflect.Zero(t)
		}
		for _, result := range f.Call(args) {
			isError := result.Type() == reflect.TypeFor[error]()
			if isError && result.IsNil() != (omit < 0) || !isError && omit >= 0 && !result.IsZero() {
				tb.Errorf("%s with argument %d nil (-1 for none) returns %v", name, omit, result)
			}
		}
	}
}

// ZeroMethods calls every method of a nil *T and of a pointer to the zero T, with
// zero arguments but for a context. The test fails if one panics.
func ZeroMethods[T any](tb testing.TB) {
	tb.Helper()
	for _, receiver := range []reflect.Value{reflect.ValueOf((*T)(nil)), reflect.ValueOf(new(T))} {
		for i := range receiver.NumMethod() {
			name, method := receiver.Type().Method(i).Name, receiver.Method(i)
			if _, byValue := reflect.TypeFor[T]().MethodByName(name); byValue && receiver.IsNil() {
				continue
			}
			args := make([]reflect.Value, method.Type().NumIn())
			for j := range args {
				if args[j] = reflect.Zero(method.Type().In(j)); args[j].Type() == reflect.TypeFor[context.Context]() {
					args[j] = reflect.ValueOf(tb.Context())
				}
			}
			func() {
				defer func() {
					if cause := recover(); cause != nil {
						tb.Errorf("%v.%s panics with zero arguments (nil receiver: %v): %v", receiver.Type(), name, receiver.IsNil(), cause)
					}
				}()
				method.Call(args)
			}()
		}
	}
}
