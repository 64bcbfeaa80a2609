using System.Runtime.InteropServices;
using Study;

// Until the output is being written, Ctrl+C ends the process at once. From then on it waits for the folder to be left
// whole.
using var interruption = new Interruption();
using var interrupt =
    PosixSignalRegistration.Create(PosixSignal.SIGINT, context => context.Cancel = interruption.Request());
using var terminate =
    PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => context.Cancel = interruption.Request());
return StudyCommand.Run(args, Console.Out, Console.Error, interruption);
