return Study.StudyCommand.Run(args, Console.Out, Console.Error);
