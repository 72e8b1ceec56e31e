/// A straight line with known noise, fitted from F#.
module SteinPi.FSharp.Line

open SteinPi
open SteinPi.AutoDiff

open type SteinPi.AutoDiff.Densities

let model (x: float[]) (y: float[]) =
    Model.Create(fun p ->
        let a = p.Real "a"
        let b = p.Real "b"
        p.Derive("atThree", a + 3.0 * b) |> ignore
        Normal(a, 0, 10) + Normal(b, 0, 10) + Normal(y, a + x * b, 1.0))

let fit () =
    let x = [| -2.0; -1.0; 0.0; 1.0; 2.0 |]
    let y = [| -2.7; -1.2; 1.3; 2.8; 5.3 |]
    Stein.Sample(model x y, SampleOptions(Draws = 250, Seed = 1))

[<EntryPoint>]
let main _ =
    printfn "%O" (fit ())
    0
